package ssa

import "slices"

// analyse drops the unreachable blocks, sorts the rest, and finds their dominators and loops. A pass that
// changes an edge calls it before it ends.
func (f *Function) analyse() {
	f.sortBlocks()
	f.findDominators()
	f.findLoops()
}

// sortBlocks puts the reachable blocks in reverse postorder.
func (f *Function) sortBlocks() {
	isReached := make([]bool, len(f.Blocks))
	order := make([]*Block, 0, len(f.Blocks))
	var visit func(*Block)
	visit = func(block *Block) {
		isReached[block.ID] = true
		for _, succ := range slices.Backward(block.Succs) {
			if !isReached[succ.ID] {
				visit(succ)
			}
		}
		order = append(order, block)
	}
	visit(f.Blocks[0])
	for _, block := range f.Blocks {
		for _, succ := range block.Succs {
			if !isReached[block.ID] && isReached[succ.ID] {
				succ.removePred(block)
			}
		}
	}
	slices.Reverse(order)
	f.Blocks = order
	for id, block := range order {
		block.ID = id
	}
}

// findDominators uses the iterative algorithm of Cooper, Harvey and Kennedy.
func (f *Function) findDominators() {
	for _, block := range f.Blocks {
		block.idom, block.dominated = nil, block.dominated[:0]
	}
	root := f.Blocks[0]
	root.idom = root
	for hasChanged := true; hasChanged; {
		hasChanged = false
		for _, block := range f.Blocks[1:] {
			var idom *Block
			for _, pred := range block.Preds {
				if pred.idom != nil {
					idom = commonDominator(pred, idom)
				}
			}
			hasChanged = hasChanged || idom != block.idom
			block.idom = idom
		}
	}
	for _, block := range f.Blocks[1:] {
		block.idom.dominated = append(block.idom.dominated, block)
	}
	root.number(0)
}

// commonDominator returns the nearest block that dominates both. The second may be nil.
func commonDominator(a, b *Block) *Block {
	for b != nil && a != b {
		if a.ID > b.ID {
			a = a.idom
		} else {
			b = b.idom
		}
	}
	return a
}

func (b *Block) number(first int) {
	b.first, b.last = first, first
	for _, child := range b.dominated {
		child.number(b.last + 1)
		b.last = child.last
	}
}

// dominates reports whether every path to the other block passes b, or ends there.
func (b *Block) dominates(other *Block) bool { return b.first <= other.first && other.first <= b.last }

// isCycleHeader reports whether an edge leads back to the block, from its loop or from an irreducible cycle.
func (b *Block) isCycleHeader() bool {
	return slices.ContainsFunc(b.Preds, func(pred *Block) bool { return pred.ID >= b.ID })
}
