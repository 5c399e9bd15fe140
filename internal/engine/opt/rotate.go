package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Loop rotation replaces a jump to a short test or return with a copy of it. A loop that tested at its top
// then tests at its bottom, and a turn takes one branch instead of two. Each arm of a dispatch gets a switch
// of its own, which the processor predicts better.
//
//	b1: if i < n then b2 else b3         b1: if i < n then b2 else b3
//	b2: i = i + 1; jump b1          =>   b2: i = i + 1; if i < n then b2 else b3

// Bounds on loop rotation: for one copy, and for all of them.
const (
	maxRotatedInstrs    = 4
	maxRotatedAllocated = 10 // Machine code makes more instructions of the same test, and each is cheaper.
	maxRotatedCases     = 1 << 12
)

func rotateLoops(p *ir.Program) { rotate(p, maxRotatedInstrs, newCopier(p).appendCopy) }

// rotateAllocatedLoops copies without renaming, since temporaries now stand for registers.
func rotateAllocatedLoops(p *ir.Program) {
	rotate(p, maxRotatedAllocated, func(block, original *ir.Block) {
		block.Instrs, block.Exit = slices.Concat(block.Instrs, original.Instrs), original.Exit
	})
}

func rotate(p *ir.Program, maxInstrs int, appendCopy func(block, original *ir.Block)) {
	casesLeft := maxRotatedCases
	for _, block := range p.Blocks {
		if block.Exit.Kind != ir.Jump || block.Heat == ir.Rare {
			continue
		}
		target := block.Exit.To
		cases := len(target.Exit.Cases)
		if (target.Exit.IsChoice() || target.Exit.Kind == ir.Return) && len(target.Instrs) <= maxInstrs && cases <= casesLeft {
			appendCopy(block, target)
			casesLeft -= cases
			p.Remark("loop rotation")
		}
	}
}
