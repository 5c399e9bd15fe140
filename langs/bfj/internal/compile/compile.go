// Package compile lowers simplified Brainfuck and BrainFuckJ to the engine's IR.
//
// The cells are the tape. The variable "pointer" trails the language's pointer by a distance that the
// compiler knows, so only a loop that does not come back to its cell has to move it. After each move a Reach
// grows the tape, and the tape's margin covers the cells around the variable.
//
// [Program] compiles what package simplify makes of a text, or else its runs of commands (checked.go). [Stepped] and
// [Entry] compile the text command by command, for the debugger and the REPL.
package compile

import (
	"math"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
)

// Options are what decides a program's meaning beside its text.
type Options struct {
	simplify.Memory
	Input, Output Mode
	AtEnd         EndRule

	ChecksOverflow bool
	Edge           int32  // the number of cells, if a move beyond them is an error
	Viewer         Viewer // set wherever the text may have dumps

	IsExtended bool // BrainFuckJ, which the rest are for
	Marks      int
	MaxCalls   int64 // negative for no limit
	KeepsCells bool  // from one entry of BrainFuckJ's REPL to the next
}

func (o Options) maxCell() uint64 { return math.MaxUint64 >> (64 - o.Bits) }

// MaxCells bounds a ring or a fixed tape, so that the sum of two offsets fits an int32.
const MaxCells = 1 << 30

const (
	reservedCells = 1 << 15

	// maxLag bounds how far the pointer trails.
	maxLag = 1 << 12

	// farCells is an offset that only the closed form or the summary of a loop goes beyond.
	farCells = 2 * maxLag
)

var cellTypes = map[int]ir.Type{8: ir.U8, 16: ir.U16, 32: ir.U32, 64: ir.I64}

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

// Program compiles a text that has passed [syntax.Check]. The positions in the result are offsets in the text.
func Program(text syntax.Scanner, options Options) *ir.Program {
	c := newCompiler(text, options)
	if options.needsChecked() {
		(&checked{compiler: c}).program(text.Runs())
		return c.Program
	}
	for piece := range simplify.Program(text.Text, text.Grammar, options.Memory) {
		c.nodes(piece)
	}
	return c.Program
}

func newCompiler(text syntax.Scanner, options Options) *compiler {
	c := &compiler{Builder: ir.NewBuilder(), Options: options}
	c.enter(c.Block)
	c.pointer = c.NewVariable("pointer")
	c.IsPreoptimised = true
	c.Tape = &ir.Tape{Type: cellTypes[c.Bits], Reserved: reservedCells, Pointer: c.pointer}
	if c.Ring > 0 {
		c.declareRing()
	}
	if c.IsExtended {
		c.declareJumps()
	}
	c.declareChecks(text)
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
	case '#':
		c.dump(cell)
	default:
		c.extension(symbol, cell)
	}
}

func (c *compiler) print(value ir.Operand) { c.Emit(ir.Instr{Op: ir.Invoke, Ref: printCell, A: value}) }
