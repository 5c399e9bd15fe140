package opt

import "github.com/esorun/esorun/internal/engine/ir"

// Merge bypasses empty blocks, drops unreachable ones, and joins each block to its only way in.
// Longer blocks give Fold more to work with.
func Merge(p *ir.Program) {
	for _, block := range p.Blocks {
		for i := range block.Exit.EdgeCount() {
			edge := block.Exit.Edge(i)
			*edge = beyondEmptyBlocks(*edge)
		}
	}
	dropUnreachable(p)

	entries := countEntries(p)
	// The blocks are in depth-first order, so a chain is met at its head and copied only once.
	for _, block := range p.Blocks {
		for block.Exit.Kind == ir.Jump && entries[block.Exit.To.ID] == 1 {
			next := block.Exit.To
			block.Instrs, block.Exit = append(block.Instrs, next.Instrs...), next.Exit
			next.Instrs, next.Exit = nil, ir.Exit{}
		}
	}
	dropUnreachable(p)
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
