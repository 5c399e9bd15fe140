package regalloc

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/ssa"
)

// placeOf returns where a value is in a block.
func (a *allocator) placeOf(value int, block *ssa.Block) ir.Operand {
	w := a.webs[value]
	if r := w.pieceIn(zoneOf(block)).register; r != inMemory {
		return ir.TempAt(int(r))
	}
	if w.variable != ir.None {
		return w.variable
	}
	if w.slot == ir.None {
		w.slot = a.newSlot()
	}
	return w.slot
}

// newSlot returns a spill slot. No value outlives a function, so all functions use the same ones.
func (a *allocator) newSlot() ir.Operand {
	a.spillSlots++
	a.Program.Temps = max(a.Program.Temps, a.registers+a.spillSlots)
	return ir.TempAt(a.registers + a.spillSlots - 1)
}

func (a *allocator) locate(operand ir.Operand, block *ssa.Block) ir.Operand {
	if value := a.valueOf(operand); value >= 0 {
		return a.placeOf(value, block)
	}
	return operand
}

// rewrite adds the function to the program.
func (a *allocator) rewrite() {
	blocks, scratch := make([]*ir.Block, len(a.Blocks)), a.newSlot()
	for _, block := range a.Blocks[1:] {
		out := block.Entry
		if out == nil {
			out = a.Program.NewBlock()
			out.Heat = a.Heat
			if block.IsRare {
				out.Heat = max(a.Heat, ir.Rare)
			}
		}
		blocks[block.ID] = out
	}
	for _, block := range a.Blocks[1:] {
		out := blocks[block.ID]
		// No edge is critical, so its moves can go at one of its ends.
		if pred := block.Preds[0]; len(pred.Succs) > 1 && block.Entry == nil {
			out.Instrs = sequence(a.movesOn(pred, block), scratch, pred.Exit.Pos, nil)
		}
		for _, in := range block.Instrs {
			for _, operand := range [...]*ir.Operand{&in.Dst, &in.A, &in.B, &in.C, &in.D} {
				*operand = a.locate(*operand, block)
			}
			if in.Op != ir.Move || in.Dst != in.A {
				out.Instrs = append(out.Instrs, in)
			}
		}
		if len(block.Succs) == 1 {
			out.Instrs = sequence(a.movesOn(block, block.Succs[0]), scratch, block.Exit.Pos, out.Instrs)
		}
		out.Exit = a.exitOf(block, blocks)
	}
}

func (a *allocator) exitOf(block *ssa.Block, blocks []*ir.Block) ir.Exit {
	exit := block.Exit
	if block.Leaves() {
		return exit
	}
	exit.A, exit.B, exit.Cases = a.locate(exit.A, block), a.locate(exit.B, block), slices.Clone(exit.Cases)
	exit.To, exit.Next = nil, nil
	if exit.Kind != ir.Switch {
		exit.To = blocks[block.Succs[0].ID]
	}
	for edge, succ := range block.Succs {
		*exit.Edge(edge) = blocks[succ.ID]
	}
	return exit
}

type move struct{ to, from ir.Operand }

// movesOn returns what has to move, all at once, on an edge.
func (a *allocator) movesOn(from, to *ssa.Block) []move {
	var moves []move
	index := to.PredIndex(from)
	for _, phi := range to.Phis {
		moves = append(moves, move{to: a.locate(phi.Dst, to), from: a.locate(phi.Args[index], from)})
	}
	if zoneOf(from) != zoneOf(to) {
		for _, value := range a.liveIn[to.ID] {
			m := move{to: a.placeOf(int(value), to), from: a.placeOf(int(value), from)}
			if w := a.webs[value]; w.isAssigned || m.to != w.variable || slices.Contains(a.Program.Pinned, w.variable) {
				moves = append(moves, m) // Otherwise the variable's slot has never been out of date.
			}
		}
	}
	return slices.DeleteFunc(moves, func(m move) bool { return m.to == m.from })
}

// sequence appends instructions that have the effect of parallel moves.
func sequence(moves []move, scratch ir.Operand, pos ir.Pos, instrs []ir.Instr) []ir.Instr {
	for len(moves) > 0 {
		ready := slices.IndexFunc(moves, func(m move) bool {
			return !slices.ContainsFunc(moves, func(other move) bool { return other.from == m.to })
		})
		if ready >= 0 {
			instrs = append(instrs, ir.Instr{Op: ir.Move, Dst: moves[ready].to, A: moves[ready].from, Pos: pos})
			moves = slices.Delete(moves, ready, ready+1)
			continue
		}
		// Only cycles are left. One value steps aside.
		saved := moves[0].to
		instrs = append(instrs, ir.Instr{Op: ir.Move, Dst: scratch, A: saved, Pos: pos})
		for i := range moves {
			if moves[i].from == saved {
				moves[i].from = scratch
			}
		}
	}
	return instrs
}
