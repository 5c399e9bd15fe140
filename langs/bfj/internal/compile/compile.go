// Package compile lowers simplified Brainfuck and BrainFuckJ to the engine's IR.
//
// The cells are the tape. The variable "pointer" trails the language's pointer by a distance that the
// compiler knows, so only a loop that does not come back to its cell has to move it. After each move a Reach
// grows the tape, and the tape's margin covers the cells around the variable.
//
// [Program] compiles what package simplify makes of a text. [Stepped] and [Entry] compile the text itself, command
// by command, for the debugger and the REPL.
package compile

import (
	"iter"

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

	// maxLag bounds how far the pointer trails.
	maxLag = 1 << 12

	// farCells is an offset that only the closed form or the summary of a loop goes beyond.
	farCells = 2 * maxLag
)

var cellTypes = map[int]ir.Type{8: ir.U8, 16: ir.U16, 32: ir.U32}

type compiler struct {
	*ir.Builder
	Options
	pointer     ir.Operand
	origin      int32 // how far beyond pointer the cell 0 of the current sequence lies
	destination int32 // how far beyond pointer a walk is about to go

	// These spare loads, stores and arithmetic within a block.
	held        heldValue
	ringAddress ringAddress
	old         oldValues

	open          []openLoop // the innermost last
	legs          []leg
	unrolledWalks int
	rest          simplify.Effect // a buffer for update

	jumps
}

// Program compiles a program. The positions in it are offsets in its text.
func Program(program iter.Seq[[]simplify.Node], options Options) *ir.Program {
	c := newCompiler(options)
	for piece := range program {
		c.nodes(piece)
	}
	return c.Program
}

func newCompiler(options Options) *compiler {
	c := &compiler{Builder: ir.NewBuilder(), Options: options}
	c.enter(c.Block)
	c.pointer = c.NewVariable("pointer")
	c.IsPreoptimised = true
	c.Tape = &ir.Tape{Type: cellTypes[c.Bits], Reserved: reservedCells, Pointer: c.pointer}
	if c.Ring > 0 {
		c.declareRing()
		c.declareJumps()
	}
	c.Services = options.services()
	return c
}

func (c *compiler) nodes(nodes []simplify.Node) {
	for i := 0; i < len(nodes); i++ {
		node := &nodes[i]
		c.Pos = ir.Pos(node.At)
		c.endLongBlock()
		if node.Kind == simplify.EndLoop || node.Kind == simplify.EndIf {
			c.endStreamed(node)
			continue
		}
		if lag := c.origin + node.Cell; c.Ring == 0 && abs(lag) > maxLag {
			c.catchUp(node.Cell)
		}
		switch node.Kind {
		case simplify.Update:
			c.update(node.Effect)
		case simplify.Loop, simplify.If:
			c.loop(node)
		case simplify.Bypass:
			skipped := nodes[i+1:][:node.Constant]
			c.bypass(node, skipped)
			i += len(skipped)
		case simplify.Begin:
			c.beginStreamed(node)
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
		c.hold(cell, c.Value(ir.Instr{Op: ir.Invoke, Ref: readCell, A: old}))
	default:
		c.extension(symbol, cell)
	}
}

func (c *compiler) print(value ir.Operand) { c.Emit(ir.Instr{Op: ir.Invoke, Ref: printCell, A: value}) }
