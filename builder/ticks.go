package builder

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// graph is what the build has to remember of its blocks. Those of a program for the debugger are packed as soon
// as they end, and may be many millions.
type graph struct {
	nodes []node // by block ID

	// mayLackTicks holds once an edge has led back from one block without a tick to another. Every cycle without
	// a tick has such an edge.
	mayLackTicks bool
}

type node struct{ isPlaced, isTarget, hasTick bool }

// end notes the exit of a block. A call gets a tick unless its block has one.
func (g *graph) end(block *ir.Block) {
	n := &g.nodes[block.ID]
	n.hasTick = slices.ContainsFunc(block.Instrs, func(in ir.Instr) bool { return in.Op == ir.Tick })
	if !n.hasTick && block.Exit.Kind == ir.Call {
		block.Instrs, n.hasTick = append(block.Instrs, ir.Instr{Op: ir.Tick, Pos: block.Exit.Pos}), true
	}
	for successor := range block.Exit.Successors() {
		target := &g.nodes[successor.ID]
		target.isTarget = true
		g.mayLackTicks = g.mayLackTicks || target.isPlaced && !target.hasTick && !n.hasTick
	}
}

// addMissingTicks makes every cycle pass a tick, where alone a run can be stopped. It searches the blocks without
// one depth first, and gives a tick to each block that an edge leads back to.
func (g *graph) addMissingTicks(p *ir.Program) {
	if !g.mayLackTicks {
		return
	}
	type state uint8
	const (
		unvisited state = iota
		onPath
		settled
	)
	states := make([]state, len(g.nodes))
	for id, n := range g.nodes {
		if n.hasTick || !n.isPlaced {
			states[id] = settled
		}
	}

	type visit struct {
		block     int32
		isLeaving bool
	}
	var pending []visit
	for root := range g.nodes {
		for pending = append(pending, visit{block: int32(root)}); len(pending) > 0; {
			next := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			switch id := int(next.block); {
			case next.isLeaving:
				states[id] = settled
			case states[id] == unvisited:
				states[id], pending = onPath, append(pending, visit{block: next.block, isLeaving: true})
				exit := &p.Inspect(id).Exit
				for edge := exit.EdgeCount() - 1; edge >= 0; edge-- {
					pending = append(pending, visit{block: int32((*exit.Edge(edge)).ID)})
				}
			case states[id] == onPath:
				block := p.Reopen(id)
				states[id], block.Instrs = settled, slices.Insert(block.Instrs, 0, ir.Instr{Op: ir.Tick, Pos: startOf(block)})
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
