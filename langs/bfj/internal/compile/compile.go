// Package compile describes simplified Brainfuck and BrainFuckJ to the builder.
//
// The cells are the builder's tape. Its pointer trails the language's pointer by a distance that the compiler
// knows, so only a loop that does not come back to its cell has to move it.
//
// For a run, [Build] compiles what package simplify makes of a text, or else its runs of commands (checked.go). For
// the debugger and the REPL it compiles the text command by command (literal.go).
package compile

import (
	"math"

	"github.com/esorun/esorun/builder"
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
	// maxLag bounds how far the pointer trails.
	maxLag = 1 << 12

	// farCells is an offset that only the closed form or the summary of a loop goes beyond.
	farCells = 2 * maxLag
)

// none is the absent value.
var none builder.Value

func cellType(bits int) builder.Type {
	return [...]builder.Type{8: builder.Uint8, 16: builder.Uint16, 32: builder.Uint32, 64: builder.Int64}[bits]
}

type compiler struct {
	*builder.Builder
	Options
	tape        *builder.Tape
	cellType    builder.Type
	offset      int32 // in the text, of the command that errors point at
	origin      int32 // how far beyond the tape's pointer the cell 0 of the current sequence lies
	destination int32 // how far beyond that pointer a walk is about to go
	blockLength int   // about how many cells have been touched since the last label

	// These spare loads, stores and arithmetic between two labels.
	held heldValue
	old  oldValues

	open          []openLoop // the innermost last
	legs          []leg
	unrolledWalks int
	rest          simplify.Effect // a buffer for update

	checks
	functions
	jumps
}

// Build describes a text that has passed [syntax.Check].
func Build(b *builder.Builder, text syntax.Scanner, options Options) {
	c := newCompiler(b, text, options)
	switch {
	case b.Purpose() != builder.ForRun:
		c.literally(text)
	case options.needsChecked():
		(&checked{compiler: c}).program(text.Runs())
	default:
		for piece := range simplify.Program(text.Text, text.Grammar, options.Memory) {
			c.nodes(piece)
		}
	}
	c.release()
	if c.IsExtended {
		c.Halt()
		c.placeDispatcher()
	}
}

func newCompiler(b *builder.Builder, text syntax.Scanner, options Options) *compiler {
	c := &compiler{Builder: b, Options: options, cellType: cellType(options.Bits)}
	c.IsPreoptimised = true
	c.tape = c.NewTape(builder.TapeSpec{Type: c.cellType, Ring: int(c.Ring), Shown: int(c.Edge), IsUnsigned: true})
	c.Show(c.tape.Display())
	c.PrependInput(text.OwnInput())
	if c.IsExtended {
		c.declareJumps()
	}
	c.declareChecks(text)
	c.declareFunctions()
	return c
}

func (c *compiler) at(offset int32) {
	c.offset = offset
	c.At(int(offset))
}

func (c *compiler) nodes(nodes []simplify.Node) {
	for i := 0; i < len(nodes); i++ {
		node := &nodes[i]
		c.at(node.At)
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
		c.hold(cell, c.read(cell))
	case '#':
		c.dump(cell)
	default:
		c.extension(symbol, cell)
	}
}
