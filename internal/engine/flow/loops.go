package flow

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Loops is the loop nesting forest of a program. Recursion counts as a loop.
type Loops struct {
	Preorder  []*ir.Block // a header comes before the rest of its loop
	Enclosing []*ir.Block // by block ID: the header of the innermost loop around it, its own aside
	IsHeader  []bool      // by block ID
}

// Leaves reports whether an edge leads out of the innermost loop around its start.
func (l Loops) Leaves(from, to *ir.Block) bool {
	header := l.Enclosing[from.ID]
	if l.IsHeader[from.ID] {
		header = from
	}
	return header != nil && to != header && l.Enclosing[to.ID] != header
}

// EstimateDepths sets each block's Depth: the loops around it, and around the calls that lead to it. All
// blocks must be reachable.
func EstimateDepths(p *ir.Program) Loops {
	s := depthFirst(p)
	loops := findLoops(p, &s)
	nesting := make([]int32, len(p.Blocks))
	for _, block := range s.preorder {
		if header := loops.Enclosing[block.ID]; header != nil {
			nesting[block.ID] = nesting[header.ID]
		}
		if loops.IsHeader[block.ID] {
			nesting[block.ID]++
		}
	}

	inherited := make([]int32, len(p.Blocks))
	for _, block := range slices.Backward(s.postorder) {
		block.Depth = inherited[block.ID] + nesting[block.ID]
		for successor := range block.Exit.Successors() {
			inherited[successor.ID] = max(inherited[successor.ID], inherited[block.ID])
		}
		if callee := block.Exit.To; block.Exit.Kind == ir.Call {
			inherited[callee.ID] = max(inherited[callee.ID], block.Depth)
		}
	}
	return loops
}

// findLoops uses Tarjan's method: from the inside out, each loop is collapsed into its header, in a
// union-find structure. A side entry into a loop is ignored, which only makes the estimate rougher.
func findLoops(p *ir.Program, s *search) Loops {
	loops := Loops{Preorder: s.preorder, Enclosing: make([]*ir.Block, len(p.Blocks)), IsHeader: make([]bool, len(p.Blocks))}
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

	predecessors := FindPredecessors(p)
	var worklist []*ir.Block
	for _, header := range slices.Backward(s.preorder) {
		worklist = append(worklist, predecessors.Of(header)...)
		for len(worklist) > 0 {
			block := outermost(worklist[len(worklist)-1])
			worklist = worklist[:len(worklist)-1]
			if !s.descends(block, header) {
				continue
			}
			loops.IsHeader[header.ID] = true
			if block != header {
				loops.Enclosing[block.ID], collapsedInto[block.ID] = header, header
				worklist = append(worklist, predecessors.Of(block)...)
			}
		}
	}
	return loops
}
