package opt

import "github.com/esorun/esorun/internal/engine/ir"

// Bounds on Rotate: for one copy, and for all of them.
const (
	maxRotatedInstrs = 4
	maxRotatedCases  = 1 << 12
)

// Rotate replaces a jump to a short test or return with a copy of it. A loop that tested at its top
// then tests at its bottom, and a turn takes one branch instead of two. Each arm of a dispatch gets a
// switch of its own, which the processor predicts better.
func Rotate(p *ir.Program) {
	casesLeft := maxRotatedCases
	for _, block := range p.Blocks {
		if block.Exit.Kind != ir.Jump {
			continue
		}
		target := block.Exit.To
		kind, cases := target.Exit.Kind, len(target.Exit.Cases)
		if (isChoice(&target.Exit) || kind == ir.Return) && len(target.Instrs) <= maxRotatedInstrs && cases <= casesLeft {
			appendCopy(p, block, target)
			casesLeft -= cases
		}
	}
}
