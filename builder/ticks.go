package builder

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// graph is how the blocks lead to one another. It is kept apart from them, since those of a program for the
// debugger are packed as soon as they end.
type graph struct {
	nodes []node  // by block ID
	edges []int32 // the IDs of the successors, block by block
}

type node struct {
	firstEdge, endEdge int32
	isPlaced, hasTick  bool
}

func (g *graph) successors(id int) []int32 { return g.edges[g.nodes[id].firstEdge:g.nodes[id].endEdge] }

// end notes the exit of a block. A call gets a tick unless its block has one.
func (g *graph) end(block *ir.Block) {
	n := &g.nodes[block.ID]
	n.hasTick = slices.ContainsFunc(block.Instrs, func(in ir.Instr) bool { return in.Op == ir.Tick })
	if !n.hasTick && block.Exit.Kind == ir.Call {
		block.Instrs, n.hasTick = append(block.Instrs, ir.Instr{Op: ir.Tick, Pos: block.Exit.Pos}), true
	}
	n.firstEdge = int32(len(g.edges))
	for successor := range block.Exit.Successors() {
		g.edges = append(g.edges, int32(successor.ID))
	}
	n.endEdge = int32(len(g.edges))
}

// addMissingTicks makes every cycle pass a tick, where alone a run can be stopped. It searches the blocks without
// one depth first, and gives a tick to each block that an edge leads back to.
func (g *graph) addMissingTicks(p *ir.Program) {
	type state uint8
	const (
		unvisited state = iota
		onPath
		settled
	)
	states := make([]state, len(g.nodes))
	for id, n := range g.nodes {
		if n.hasTick {
			states[id] = settled
		}
	}

	type visit struct{ block, edge int32 }
	var path []visit
	for root := range g.nodes {
		if states[root] == unvisited {
			states[root], path = onPath, append(path, visit{block: int32(root)})
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			successors := g.successors(int(top.block))
			if int(top.edge) == len(successors) {
				states[top.block], path = settled, path[:len(path)-1]
				continue
			}
			next := successors[top.edge]
			top.edge++
			switch states[next] {
			case unvisited:
				states[next], path = onPath, append(path, visit{block: next})
			case onPath:
				block := p.Reopen(int(next))
				states[next], block.Instrs = settled, slices.Insert(block.Instrs, 0, ir.Instr{Op: ir.Tick, Pos: startOf(block)})
			}
		}
	}
}

func startOf(block *ir.Block) ir.Pos {
	if len(block.Instrs) > 0 {
		return block.Instrs[0].Pos
	}
	return block.Exit.Pos
}
