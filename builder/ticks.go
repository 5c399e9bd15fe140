package builder

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// addMissingTicks makes every call and every cycle pass a tick, where alone a run can be stopped. It searches
// the blocks without one depth first, and gives a tick to each block that an edge leads back to.
func addMissingTicks(p *ir.Program) {
	type state uint8
	const (
		unvisited state = iota
		onPath
		settled
	)
	states := make([]state, len(p.Blocks))
	for _, block := range p.Blocks {
		hasTick := slices.ContainsFunc(block.Instrs, func(in ir.Instr) bool { return in.Op == ir.Tick })
		if !hasTick && block.Exit.Kind == ir.Call {
			block.Instrs, hasTick = append(block.Instrs, ir.Instr{Op: ir.Tick, Pos: block.Exit.Pos}), true
		}
		if hasTick {
			states[block.ID] = settled
		}
	}

	type visit struct{ block, edge int32 }
	var path []visit
	for _, root := range p.Blocks {
		if states[root.ID] == unvisited {
			states[root.ID], path = onPath, append(path, visit{block: int32(root.ID)})
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			exit := &p.Blocks[top.block].Exit
			if int(top.edge) == exit.EdgeCount() {
				states[top.block], path = settled, path[:len(path)-1]
				continue
			}
			next := *exit.Edge(int(top.edge))
			top.edge++
			switch states[next.ID] {
			case unvisited:
				states[next.ID], path = onPath, append(path, visit{block: int32(next.ID)})
			case onPath:
				states[next.ID], next.Instrs = settled, slices.Insert(next.Instrs, 0, ir.Instr{Op: ir.Tick, Pos: startOf(next)})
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
