package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Jump threading sends a block that sets a variable to a constant, and then jumps to a test of that
// variable, straight to where the test leads. This is what turns JUSTIF's one function, which dispatches on
// its index, into a routine for each index, and a tail call into a loop.
//
//	b0: x = 1; jump b1
//	b1: if x == 1 then b2 else b3   =>   b0: x = 1; jump b2

// Bounds on the work and the code that are spent on one block.
const (
	maxHops         = 8
	maxCopiedInstrs = 16
)

func threadJumps(p *ir.Program) {
	c := newCopier(p)
	for _, block := range p.Blocks {
		for range maxHops {
			if !skipKnownTest(c, block) {
				break
			}
		}
	}
}

func skipKnownTest(c copier, block *ir.Block) bool {
	if block.Exit.Kind != ir.Jump {
		return false
	}
	p, test := c.program, block.Exit.To
	if len(test.Instrs) == 0 && test.Exit.Kind == ir.Jump {
		block.Exit.To = test.Exit.To
		return true
	}
	if !test.Exit.IsChoice() || test.Heat != block.Heat || len(test.Instrs) > maxCopiedInstrs {
		return false
	}
	a, knowsA := constantAfter(p, test.Exit.A, block, test)
	b, knowsB := constantAfter(p, test.Exit.B, block, test)
	if !knowsA || !knowsB {
		return false
	}
	decided := *test // Without its cases, which may be many.
	decide(&decided.Exit, a, b)
	c.appendCopy(block, &decided)
	p.Remark("jump threading")
	return true
}

// constantAfter returns the value that operand is known to have once these blocks have run in order.
func constantAfter(p *ir.Program, operand ir.Operand, blocks ...*ir.Block) (int64, bool) {
	if operand.Kind() != ir.Variable {
		return p.ConstValue(operand) // A cell could also change through its address.
	}
	for _, block := range slices.Backward(blocks) {
		for _, in := range slices.Backward(block.Instrs) {
			if in.Dst == operand {
				value, isConst := p.ConstValue(in.A)
				return value, isConst && in.Op == ir.Move
			}
		}
	}
	return 0, false
}
