package ssa

import (
	"cmp"
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// budget bounds what is optimised, since the passes of this package cost several times what the rest of
// compiling does. A small program is optimised whole. Of a larger one, only the deepest loops are.
type budget struct{ wholeProgram, allLoops, oneLoop int32 }

var (
	usualBudget = budget{wholeProgram: 12_000, allLoops: 4000, oneLoop: 500}

	// On Brainfuck, the usual budget takes more time than it saves.
	smallBudget = budget{wholeProgram: 200, allLoops: 300, oneLoop: 60}
)

// costOf measures a block against a budget, in instructions. Some passes take time in proportion to the square
// of a switch's cases, or to the depth of a block.
func costOf(block *ir.Block) int64 {
	const caseCost, freeDepth = 4, 8
	return int64(block.Size()+caseCost*len(block.Exit.Cases)) * int64(max(1, block.Depth/freeDepth))
}

// chooseHot reports, by block ID, which blocks are to be optimised.
func chooseHot(p *ir.Program, loops flow.Loops) []bool {
	if !slices.Contains(loops.IsHeader, true) {
		return make([]bool, len(p.Blocks))
	}
	allowed := usualBudget
	if p.IsPreoptimised {
		allowed = smallBudget
	}
	var total int64
	for _, block := range p.Blocks {
		total += costOf(block)
	}
	if total <= int64(allowed.wholeProgram) {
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
		if loops.IsHeader[block.ID] && sizes[block.ID] <= allowed.oneLoop && (outer == nil || sizes[outer.ID] > allowed.oneLoop) {
			candidates = append(candidates, block)
		}
	}
	slices.SortFunc(candidates, func(x, y *ir.Block) int {
		return cmp.Or(cmp.Compare(x.Heat, y.Heat), cmp.Compare(depths[y.ID], depths[x.ID]), cmp.Compare(x.ID, y.ID))
	})

	isHot := make([]bool, len(p.Blocks))
	for left := allowed.allLoops; len(candidates) > 0 && left > 0; candidates = candidates[1:] {
		isHot[candidates[0].ID] = true
		left -= sizes[candidates[0].ID]
	}
	for _, block := range loops.Preorder {
		if outer := loops.Enclosing[block.ID]; outer != nil && isHot[outer.ID] {
			isHot[block.ID] = true
		}
	}
	return isHot
}
