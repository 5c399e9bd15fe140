package opt

import (
	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Block layout orders the blocks so that the likeliest successor of each comes next and needs no jump.
// Blocks that are not expected to run come last.

func layOut(p *ir.Program) {
	flow.DropUnreachable(p)
	flow.EstimateDepths(p)

	order := make([]*ir.Block, 0, len(p.Blocks))
	isPlaced := make([]bool, len(p.Blocks))
	worklists := [ir.SlowCopy + 1][]*ir.Block{{p.Blocks[0]}}
	for heat := ir.Usual; heat <= ir.SlowCopy; heat++ {
		schedule := func(block *ir.Block) {
			worklist := &worklists[max(heat, block.Heat)]
			if last := len(*worklist) - 1; !isPlaced[block.ID] && (last < 0 || (*worklist)[last] != block) {
				*worklist = append(*worklist, block)
			}
		}
		for len(worklists[heat]) > 0 {
			last := len(worklists[heat]) - 1
			block := worklists[heat][last]
			worklists[heat] = worklists[heat][:last]
			if isPlaced[block.ID] {
				continue
			}
			isPlaced[block.ID], order = true, append(order, block)
			if exit := &block.Exit; exit.Kind == ir.Branch && prefersTo(exit) {
				schedule(exit.Next)
				schedule(exit.To)
				continue
			}
			for successor := range block.Exit.Successors() {
				schedule(successor)
			}
		}
	}
	p.SetBlocks(order)
}

// prefersTo reports whether a branch should fall through to its To. Of an if without an else, the arm
// comes first, so that neither way takes more than one jump.
func prefersTo(branch *ir.Exit) bool {
	if branch.To.IsLikelierThan(branch.Next) || branch.Next.IsLikelierThan(branch.To) {
		return branch.To.IsLikelierThan(branch.Next)
	}
	arm := &branch.Next.Exit
	return arm.Kind != ir.Jump || arm.To != branch.To
}
