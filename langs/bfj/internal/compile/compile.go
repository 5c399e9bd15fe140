// Package compile lowers simplified Brainfuck and BrainFuckJ to the engine's IR.
//
// The cells are the tape. The variable "pointer" trails the language's pointer by a distance that the
// compiler knows, so only a loop that does not come back to its cell has to move it.
package compile

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
)

// Options are what decides a program's meaning beside its text.
type Options struct {
	simplify.Memory
	Input, Output Mode
	AtEnd         EndRule
	Marks         int
	MaxCalls      int64 // negative for no limit
	KeepsCells    bool  // from one entry of BrainFuckJ's REPL to the next
}

const (
	reservedCells = 1 << 15

	// maxLag bounds how far the pointer trails, and so the margins of the tape.
	maxLag = 1 << 12

	// seekCells is how far a scan goes in one step.
	seekCells = 1 << 10
)

var cellTypes = map[int]ir.Type{8: ir.U8, 16: ir.U16, 32: ir.U32}

type compiler struct {
	*ir.Builder
	Options
	pointer ir.Operand
	origin  int32 // how far beyond pointer the cell 0 of the current sequence lies

	jumps
}

// Program compiles a program. The positions in it are offsets in its text.
func Program(program *simplify.Sequence, options Options) *ir.Program {
	c := newCompiler(options)
	c.nodes(program.Nodes)
	return c.Program
}

func newCompiler(options Options) *compiler {
	c := &compiler{Builder: ir.NewBuilder(), Options: options}
	c.pointer = c.NewVariable("pointer")
	c.Tape = &ir.Tape{Type: cellTypes[c.Bits], Reserved: reservedCells}
	if c.Ring > 0 {
		c.declareRing()
		c.declareJumps()
	}
	c.Services = options.services()
	return c
}

func (c *compiler) nodes(nodes []simplify.Node) {
	for i := range nodes {
		node := &nodes[i]
		c.Pos = ir.Pos(node.At)
		if lag := c.origin + node.Cell; c.Ring == 0 && max(lag, -lag) > maxLag {
			c.catchUp(node.Cell)
		}
		switch node.Kind {
		case simplify.Update:
			c.update(node.Effect)
		case simplify.Loop, simplify.If:
			c.loop(node)
		case simplify.PrintConstant:
			c.print(c.Const(int64(node.Constant)))
		case simplify.Command:
			c.command(node.Symbol, node.Cell)
		}
	}
}

func (c *compiler) command(symbol byte, cell int32) {
	switch symbol {
	case '.':
		c.print(c.peek(cell))
	case ',':
		var old ir.Operand
		if c.AtEnd == Unchanged {
			old = c.peek(cell)
		}
		c.poke(cell, c.Value(ir.Instr{Op: ir.Invoke, Ref: readCell, A: old}))
	default:
		c.extension(symbol, cell)
	}
}

func (c *compiler) print(value ir.Operand) { c.Emit(ir.Instr{Op: ir.Invoke, Ref: printCell, A: value}) }

func (c *compiler) loop(node *simplify.Node) {
	body, after := c.NewBlock(), c.NewBlock()
	if node.IsEntered {
		c.Jump(body)
	} else {
		c.Branch(c.peek(node.Cell), ir.NotEqual, c.Const(0), body, after)
	}
	c.Block = body
	stride := node.Body.Shift
	isScan := len(node.Body.Nodes) == 0 && stride != 0 && c.Ring == 0 && max(stride, -stride) <= seekCells/2
	if isScan {
		// Many a scan only serves as a test, so its first turn is made by itself.
		c.turn(node)
		body = c.NewBlock()
		c.Branch(c.peek(node.Cell), ir.NotEqual, c.Const(0), body, after)
		c.Block = body
	}
	if node.Kind == simplify.Loop {
		c.Tick()
	}
	if isScan {
		c.scan(node.Cell, stride)
	} else {
		c.turn(node)
	}
	if node.Kind == simplify.Loop {
		c.Branch(c.peek(node.Cell), ir.NotEqual, c.Const(0), body, after)
	} else {
		c.Jump(after)
	}
	c.Block = after
}

// turn compiles a loop's body, and leaves the pointer trailing as far as it did before.
func (c *compiler) turn(node *simplify.Node) {
	outer := c.origin
	c.origin = c.Cell(outer + node.Cell)
	c.nodes(node.Body.Nodes)
	c.Pos = ir.Pos(node.At)
	c.advance(c.origin + node.Body.Shift - (outer + node.Cell))
	c.origin = outer
}

// scan moves the pointer from a cell that is not zero toward one that is.
func (c *compiler) scan(cell, stride int32) {
	// A power of two divides evenly among the turns that a back end takes at once.
	turns := int32(1) << (bits.Len32(uint32(seekCells/max(stride, -stride))) - 1)
	c.widenMargin(c.origin + cell + stride*(turns+1))
	_, offset := c.address(cell)
	c.Emit(ir.Instr{Op: ir.Seek, Dst: c.pointer, A: c.pointer, Offset: offset, B: c.Const(int64(stride)), C: c.Const(int64(turns))})
	c.reach(stride)
}
