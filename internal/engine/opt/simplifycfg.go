package opt

import (
	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Control-flow simplification bypasses empty blocks, drops unreachable ones, and joins each block to its
// only way in. Longer blocks give local folding more to work with.
//
//	b0: x = 1; jump b1
//	b1: print(x); halt   =>   b0: x = 1; print(x); halt

func simplifyCFG(p *ir.Program) {
	for _, block := range p.Blocks {
		for i := range block.Exit.EdgeCount() {
			edge := block.Exit.Edge(i)
			*edge = beyondEmptyBlocks(*edge)
		}
	}
	flow.DropUnreachable(p)

	entries, hasJoined := flow.CountEntries(p), false
	// The blocks are in depth-first order, so a chain is met at its head and copied only once.
	for _, block := range p.Blocks {
		for block.Exit.Kind == ir.Jump && entries[block.Exit.To.ID] == 1 && block.Exit.To.Heat <= block.Heat {
			next := block.Exit.To
			if len(block.Instrs)+len(next.Instrs) > ir.MaxBlockInstrs {
				break
			}
			block.Instrs, block.Exit = append(block.Instrs, next.Instrs...), next.Exit
			next.Instrs, next.Exit, hasJoined = nil, ir.Exit{}, true
		}
	}
	if hasJoined {
		flow.DropUnreachable(p)
	}
}

// beyondEmptyBlocks follows empty jumps, and shortens the path for the next caller. It ends because
// every cycle holds a Tick.
func beyondEmptyBlocks(block *ir.Block) *ir.Block {
	end := block
	for len(end.Instrs) == 0 && end.Exit.Kind == ir.Jump {
		end = end.Exit.To
	}
	for block != end {
		block, block.Exit.To = block.Exit.To, end
	}
	return end
}
