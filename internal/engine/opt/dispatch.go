package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Tail duplication gives each arm of an interpreter's loop its own copy of the short way back to the switch,
// through any tests on that way. An arm then takes one jump instead of several, and the processor predicts
// each copy of the switch by itself. It follows register allocation, so it copies without renaming.
//
//	b1: x = x + 1; if n == 0 then b4 else b3
//	b3: switch op {…}                          =>   b1: x = x + 1; if n == 0 then b4 else b5
//	                                                b5: switch op {…}

// Bounds on tail duplication.
const (
	maxTailBlocks     = 4
	maxTailInstrs     = 16
	duplicationBudget = 4000 // instructions and cases
)

func duplicateDispatch(p *ir.Program) {
	if !slices.ContainsFunc(p.Blocks, func(block *ir.Block) bool { return block.Exit.Kind == ir.Switch && block.Heat == ir.Usual }) {
		return
	}
	flow.DropUnreachable(p)
	flow.EstimateDepths(p)
	entries, budget := flow.CountEntries(p), duplicationBudget
	for _, block := range p.Blocks {
		if block.Heat != ir.Usual || block.Exit.Kind != ir.Jump && block.Exit.Kind != ir.Branch {
			continue
		}
		for i := range block.Exit.EdgeCount() {
			edge := block.Exit.Edge(i)
			if target := *edge; target.ID >= len(entries) || entries[target.ID] < 2 || target.Depth < block.Depth {
				continue
			}
			if tail := wayToSwitch(*edge, maxTailBlocks, maxTailInstrs); tail != nil && budget > 0 {
				entries[(*edge).ID]--
				first, size := copyTail(p, tail)
				*edge, budget = first, budget-size
				p.Remark("tail duplication")
				break
			}
		}
	}
}

// wayToSwitch returns a short path from a block in a loop to a switch, or nil.
func wayToSwitch(from *ir.Block, blocks, instrs int) []*ir.Block {
	instrs -= len(from.Instrs)
	switch {
	case blocks == 0, instrs < 0, from.Heat != ir.Usual, from.Depth == 0, isCall(from):
		return nil
	case from.Exit.Kind == ir.Switch:
		return []*ir.Block{from}
	}
	for successor := range from.Exit.Successors() {
		if rest := wayToSwitch(successor, blocks-1, instrs); rest != nil && !slices.Contains(rest, from) {
			return append([]*ir.Block{from}, rest...)
		}
	}
	return nil
}

// copyTail returns the first of a chain of copies of the blocks of a path, and their size.
func copyTail(p *ir.Program, tail []*ir.Block) (first *ir.Block, size int) {
	for i, original := range slices.Backward(tail) {
		block := p.NewBlock()
		block.Depth, block.Instrs, block.Exit = original.Depth, slices.Clone(original.Instrs), original.Exit
		block.Exit.Cases = slices.Clone(original.Exit.Cases)
		for edge := range block.Exit.EdgeCount() {
			if first != nil && *block.Exit.Edge(edge) == tail[i+1] {
				*block.Exit.Edge(edge) = first
			}
		}
		first, size = block, size+block.Size()+len(block.Exit.Cases)
	}
	return first, size
}
