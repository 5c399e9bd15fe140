package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// copier duplicates blocks, and gives each copy temporaries of its own.
type copier struct {
	program *ir.Program
	renamed map[ir.Operand]ir.Operand
}

func newCopier(p *ir.Program) copier { return copier{program: p, renamed: map[ir.Operand]ir.Operand{}} }

// appendCopy gives block the instructions and the exit of another.
func (c copier) appendCopy(block, original *ir.Block) {
	block.Instrs = slices.Grow(block.Instrs, len(original.Instrs))
	for _, in := range original.Instrs {
		for _, input := range in.Inputs() {
			c.rename(input)
		}
		if in.Dst.Kind() == ir.Temp {
			c.renamed[in.Dst] = c.program.NewTemp()
			c.rename(&in.Dst)
		}
		block.Instrs = append(block.Instrs, in)
	}
	block.Exit = original.Exit
	block.Exit.Cases = slices.Clone(block.Exit.Cases)
	for _, input := range block.Exit.Inputs() {
		c.rename(input)
	}
}

func (c copier) rename(operand *ir.Operand) {
	if operand.Kind() == ir.Temp {
		*operand = c.renamed[*operand]
	}
}

// decide replaces a branch or switch with the jump that it takes for these values.
func decide(exit *ir.Exit, a, b int64) {
	*exit = ir.Exit{Kind: ir.Jump, To: exit.Choose(a, b), Pos: exit.Pos}
}

func isCall(block *ir.Block) bool { return block.Exit.Kind == ir.Call }
