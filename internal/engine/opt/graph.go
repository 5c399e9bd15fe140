package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// search is a depth-first search from the entry. It is a loop because a path may be millions long.
type search struct {
	preorder  []*ir.Block
	postorder []*ir.Block
	first     []int // by block ID: its place in preorder, counted from 1; 0 if it is unreachable
	last      []int // by block ID: the greatest such place among its descendants
}

func depthFirst(p *ir.Program) search {
	count := len(p.Blocks)
	s := search{preorder: make([]*ir.Block, 0, count), postorder: make([]*ir.Block, 0, count), first: make([]int, count), last: make([]int, count)}
	type visit struct {
		block    *ir.Block
		nextEdge int
	}
	path := make([]visit, 0, count)
	enter := func(block *ir.Block) {
		s.preorder = append(s.preorder, block)
		s.first[block.ID] = len(s.preorder)
		path = append(path, visit{block: block})
	}
	for enter(p.Blocks[0]); len(path) > 0; {
		top := &path[len(path)-1]
		if exit := &top.block.Exit; top.nextEdge < exit.EdgeCount() {
			successor := *exit.Edge(top.nextEdge)
			top.nextEdge++
			if s.first[successor.ID] == 0 {
				enter(successor)
			}
			continue
		}
		s.last[top.block.ID] = len(s.preorder)
		s.postorder = append(s.postorder, top.block)
		path = path[:len(path)-1]
	}
	return s
}

// descends reports whether the search reached block through ancestor, or block is ancestor.
func (s search) descends(block, ancestor *ir.Block) bool {
	return s.first[ancestor.ID] <= s.first[block.ID] && s.first[block.ID] <= s.last[ancestor.ID]
}

// dropUnreachable leaves the other blocks in depth-first order. It runs often, so it records no more than that.
func dropUnreachable(p *ir.Program) {
	isReached := make([]bool, len(p.Blocks))
	pending := []*ir.Block{p.Blocks[0]}
	order := p.Blocks[:0]
	for len(pending) > 0 {
		block := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; isReached[block.ID] {
			continue
		}
		isReached[block.ID], order = true, append(order, block)
		for i := block.Exit.EdgeCount() - 1; i >= 0; i-- {
			pending = append(pending, *block.Exit.Edge(i))
		}
	}
	p.SetBlocks(order)
}

// predecessors lists, by block ID, the blocks with an edge to it, once for each edge.
func predecessors(p *ir.Program) [][]*ir.Block {
	lists := make([][]*ir.Block, len(p.Blocks))
	entries, total := countEntries(p), 0
	for _, count := range entries {
		total += count
	}
	room := make([]*ir.Block, total) // One allocation serves all the lists.
	for id, count := range entries {
		lists[id], room = room[:0:count], room[count:]
	}
	for _, block := range p.Blocks {
		for successor := range block.Exit.Successors() {
			lists[successor.ID] = append(lists[successor.ID], block)
		}
	}
	return lists
}

// countEntries counts, by block ID, the ways into each block.
func countEntries(p *ir.Program) []int {
	entries := make([]int, len(p.Blocks))
	entries[0] = 1
	for _, block := range p.Blocks {
		for successor := range block.Exit.Successors() {
			entries[successor.ID]++
		}
	}
	return entries
}

// appendCopy gives block the instructions and the exit of a short target, with temporaries of its own.
func appendCopy(p *ir.Program, block, target *ir.Block) {
	var originals, copies []ir.Operand
	rename := func(operand *ir.Operand) {
		if i := slices.Index(originals, *operand); i >= 0 {
			*operand = copies[i]
		}
	}
	for _, in := range target.Instrs {
		for _, input := range in.Inputs() {
			rename(input)
		}
		if in.Dst.Kind() == ir.Temp {
			originals, copies = append(originals, in.Dst), append(copies, p.NewTemp())
			rename(&in.Dst)
		}
		block.Instrs = append(block.Instrs, in)
	}
	block.Exit = target.Exit
	block.Exit.Cases = slices.Clone(block.Exit.Cases)
	for _, input := range block.Exit.Inputs() {
		rename(input)
	}
}

// decide replaces a branch or switch with the jump that it takes for these values.
func decide(exit *ir.Exit, a, b int64) {
	*exit = ir.Exit{Kind: ir.Jump, To: exit.Choose(a, b), Pos: exit.Pos}
}

func isChoice(exit *ir.Exit) bool { return exit.Kind == ir.Branch || exit.Kind == ir.Switch }
