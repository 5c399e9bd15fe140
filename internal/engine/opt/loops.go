package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// estimateDepths sets each block's Depth: the loops around it, and around the calls that lead to it.
// Recursion counts as a loop. All blocks must be reachable.
func estimateDepths(p *ir.Program) {
	s := depthFirst(p)
	enclosing, isHeader := findLoops(p, s)
	nesting := make([]int, len(p.Blocks))
	for _, block := range s.preorder {
		if header := enclosing[block.ID]; header != nil {
			nesting[block.ID] = nesting[header.ID]
		}
		if isHeader[block.ID] {
			nesting[block.ID]++
		}
	}

	inherited := make([]int, len(p.Blocks))
	for _, block := range slices.Backward(s.postorder) {
		block.Depth = inherited[block.ID] + nesting[block.ID]
		for successor := range block.Exit.Successors() {
			inherited[successor.ID] = max(inherited[successor.ID], inherited[block.ID])
		}
		if callee := block.Exit.To; block.Exit.Kind == ir.Call {
			inherited[callee.ID] = max(inherited[callee.ID], block.Depth)
		}
	}
}

// findLoops returns, by block ID, the header of the innermost loop around the block, and whether the
// block heads a loop itself. This is Tarjan's method: from the inside out, each loop is collapsed into
// its header. A side entry into a loop is ignored, which only makes the estimate rougher.
func findLoops(p *ir.Program, s search) (enclosing []*ir.Block, isHeader []bool) {
	enclosing, isHeader = make([]*ir.Block, len(p.Blocks)), make([]bool, len(p.Blocks))
	collapsedInto := make([]*ir.Block, len(p.Blocks))
	outermost := func(block *ir.Block) *ir.Block {
		root := block
		for collapsedInto[root.ID] != nil {
			root = collapsedInto[root.ID]
		}
		for block != root {
			block, collapsedInto[block.ID] = collapsedInto[block.ID], root
		}
		return root
	}

	entries := predecessors(p)
	var pending []*ir.Block
	for _, header := range slices.Backward(s.preorder) {
		for pending = append(pending, entries[header.ID]...); len(pending) > 0; {
			block := outermost(pending[len(pending)-1])
			pending = pending[:len(pending)-1]
			if !s.descends(block, header) {
				continue
			}
			isHeader[header.ID] = true
			if block != header {
				enclosing[block.ID], collapsedInto[block.ID] = header, header
				pending = append(pending, entries[block.ID]...)
			}
		}
	}
	return enclosing, isHeader
}
