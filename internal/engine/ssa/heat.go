package ssa

import (
	"cmp"
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// The passes of this package cost several times what the rest of compiling does, so they get a budget, in
// instructions. A small program is optimised whole. Of a larger one, only the deepest loops are.
const (
	maxWholeProgram = 12_000
	loopBudget      = 4000
	maxLoopSize     = 500
)

// chooseHot reports, by block ID, which blocks are to be optimised.
func chooseHot(p *ir.Program, loops flow.Loops, variables int) []bool {
	if !slices.Contains(loops.IsHeader, true) {
		return make([]bool, len(p.Blocks))
	}
	// What gains outside loops is the allocation of variables. With only one, that has its register anyway.
	if size := p.Size(); size <= maxLoopSize || size <= maxWholeProgram && variables > 1 {
		return slices.Repeat([]bool{true}, len(p.Blocks))
	}

	// By the ID of a header, these sum up its loop.
	sizes, depths := make([]int32, len(p.Blocks)), make([]int32, len(p.Blocks))
	for _, block := range slices.Backward(loops.Preorder) {
		sizes[block.ID] += int32(block.Size() + len(block.Exit.Cases))
		depths[block.ID] = max(depths[block.ID], block.Depth)
		if outer := loops.Enclosing[block.ID]; outer != nil {
			sizes[outer.ID] += sizes[block.ID]
			depths[outer.ID] = max(depths[outer.ID], depths[block.ID])
		}
	}
	candidates := make([]*ir.Block, 0, len(p.Blocks)/2)
	for _, block := range loops.Preorder {
		outer := loops.Enclosing[block.ID]
		if loops.IsHeader[block.ID] && sizes[block.ID] <= maxLoopSize && (outer == nil || sizes[outer.ID] > maxLoopSize) {
			candidates = append(candidates, block)
		}
	}
	slices.SortFunc(candidates, func(x, y *ir.Block) int {
		return cmp.Or(cmp.Compare(x.Heat, y.Heat), cmp.Compare(depths[y.ID], depths[x.ID]), cmp.Compare(x.ID, y.ID))
	})

	isHot := make([]bool, len(p.Blocks))
	for budget := int32(loopBudget); len(candidates) > 0 && budget > 0; candidates = candidates[1:] {
		isHot[candidates[0].ID] = true
		budget -= sizes[candidates[0].ID]
	}
	for _, block := range loops.Preorder {
		if outer := loops.Enclosing[block.ID]; outer != nil && isHot[outer.ID] {
			isHot[block.ID] = true
		}
	}
	return isHot
}
