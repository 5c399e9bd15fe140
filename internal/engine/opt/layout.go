package opt

import "github.com/esorun/esorun/internal/engine/ir"

// Layout orders the blocks so that the likeliest successor of each comes next and needs no jump.
func Layout(p *ir.Program) {
	dropUnreachable(p)
	estimateDepths(p)

	order := make([]*ir.Block, 0, len(p.Blocks))
	placed := make([]bool, len(p.Blocks))
	for pending := []*ir.Block{p.Blocks[0]}; len(pending) > 0; {
		block := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if placed[block.ID] {
			continue
		}
		placed[block.ID] = true
		order = append(order, block)

		exit := &block.Exit
		if exit.Kind == ir.Branch && exit.To.Depth >= exit.Next.Depth {
			pending = append(pending, exit.Next, exit.To)
			continue
		}
		for successor := range exit.Successors() {
			pending = append(pending, successor)
		}
	}
	p.SetBlocks(order)
}
