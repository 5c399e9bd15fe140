package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Bounds on the work and the code that Specialise spends on one block.
const (
	maxHops         = 8
	maxCopiedInstrs = 16
)

// Specialise sends a block that sets a variable to a constant, and then jumps to a test of that
// variable, straight to where the test leads. This is what turns JUSTIF's one function, which
// dispatches on its index, into a routine for each index, and a tail call into a loop.
func Specialise(p *ir.Program) {
	for _, block := range p.Blocks {
		for range maxHops {
			if !skipKnownTest(p, block) {
				break
			}
		}
	}
}

func skipKnownTest(p *ir.Program, block *ir.Block) bool {
	if block.Exit.Kind != ir.Jump {
		return false
	}
	test := block.Exit.To
	if len(test.Instrs) == 0 && test.Exit.Kind == ir.Jump {
		block.Exit.To = test.Exit.To
		return true
	}
	if !isChoice(&test.Exit) || len(test.Instrs) > maxCopiedInstrs {
		return false
	}
	a, knowsA := constantAfter(p, test.Exit.A, block, test)
	b, knowsB := constantAfter(p, test.Exit.B, block, test)
	if !knowsA || !knowsB {
		return false
	}
	decided := *test // Without its cases, which may be many.
	decide(&decided.Exit, a, b)
	appendCopy(p, block, &decided)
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
