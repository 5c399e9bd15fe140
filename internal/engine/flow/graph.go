// Package flow analyses the control flow of a whole IR program: its order, its loops, and which variables
// are live where. Each analysis takes time in proportion to the program, and none recurses, since a path
// may be millions of blocks long.
package flow

import (
	"runtime"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// largeProgram is the size from which an analysis leaves tens of megabytes of garbage.
const largeProgram = 1 << 20

// FreeTables follows a pass or an analysis, so that the next can reuse its memory. Left to itself, Go would
// let the heap grow to twice the size of a large program.
func FreeTables(p *ir.Program) {
	if p.Size() >= largeProgram {
		runtime.GC()
	}
}

// search is a depth-first search from the entry.
type search struct {
	preorder  []*ir.Block
	postorder []*ir.Block
	first     []int32 // by block ID: its place in preorder, counted from 1; 0 if it is unreachable
	last      []int32 // by block ID: the greatest such place among its descendants
}

func depthFirst(p *ir.Program) search {
	count := len(p.Blocks)
	s := search{preorder: make([]*ir.Block, 0, count), postorder: make([]*ir.Block, 0, count), first: make([]int32, count), last: make([]int32, count)}
	type visit struct{ id, nextEdge int32 }
	path := make([]visit, 0, count)
	enter := func(block *ir.Block) {
		s.preorder = append(s.preorder, block)
		s.first[block.ID] = int32(len(s.preorder))
		path = append(path, visit{id: int32(block.ID)})
	}
	enter(p.Blocks[0])
	for len(path) > 0 {
		top := &path[len(path)-1]
		block := p.Blocks[top.id]
		if int(top.nextEdge) < block.Exit.EdgeCount() {
			successor := *block.Exit.Edge(int(top.nextEdge))
			top.nextEdge++
			if s.first[successor.ID] == 0 {
				enter(successor)
			}
			continue
		}
		s.last[block.ID] = int32(len(s.preorder))
		s.postorder = append(s.postorder, block)
		path = path[:len(path)-1]
	}
	return s
}

// descends reports whether the search reached block through ancestor, or block is ancestor.
func (s *search) descends(block, ancestor *ir.Block) bool {
	return s.first[ancestor.ID] <= s.first[block.ID] && s.first[block.ID] <= s.last[ancestor.ID]
}

// ReversePostorder returns the reachable blocks so that each comes after its predecessors, back edges aside.
func ReversePostorder(p *ir.Program) []*ir.Block {
	order := depthFirst(p).postorder
	slices.Reverse(order)
	return order
}

// DropUnreachable removes the blocks that the entry does not lead to, and leaves the others in depth-first order.
func DropUnreachable(p *ir.Program) {
	isReached := make([]bool, len(p.Blocks))
	worklist := []*ir.Block{p.Blocks[0]}
	order := p.Blocks[:0]
	for len(worklist) > 0 {
		block := worklist[len(worklist)-1]
		worklist = worklist[:len(worklist)-1]
		if isReached[block.ID] {
			continue
		}
		isReached[block.ID], order = true, append(order, block)
		for i := block.Exit.EdgeCount() - 1; i >= 0; i-- {
			// The way out of a loop is often waiting already, and a long row of loops would pile those up.
			if successor := *block.Exit.Edge(i); len(worklist) == 0 || worklist[len(worklist)-1] != successor {
				worklist = append(worklist, successor)
			}
		}
	}
	p.SetBlocks(order)
}

// Predecessors lists the blocks with an edge to each block, once for each edge.
type Predecessors struct {
	starts []int32 // by block ID: where its list starts; it ends where the next one does
	blocks []*ir.Block
}

// FindPredecessors lists the predecessors of all blocks.
func FindPredecessors(p *ir.Program) Predecessors {
	starts := append(CountEntries(p), 0)
	starts[0]-- // The start of the run is no edge.
	for id := range p.Blocks {
		starts[id+1] += starts[id]
	}
	blocks := make([]*ir.Block, starts[len(p.Blocks)])
	for _, block := range p.Blocks {
		for successor := range block.Exit.Successors() {
			starts[successor.ID]--
			blocks[starts[successor.ID]] = block
		}
	}
	return Predecessors{starts: starts, blocks: blocks}
}

// Of returns the predecessors of a block.
func (p Predecessors) Of(block *ir.Block) []*ir.Block {
	return p.blocks[p.starts[block.ID]:p.starts[block.ID+1]]
}

// CountEntries counts, by block ID, the ways into each block. The start of the run is one.
func CountEntries(p *ir.Program) []int32 {
	entries := make([]int32, len(p.Blocks), len(p.Blocks)+1)
	entries[0] = 1
	for _, block := range p.Blocks {
		for successor := range block.Exit.Successors() {
			entries[successor.ID]++
		}
	}
	return entries
}
