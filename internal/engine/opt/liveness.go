package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// registerSet holds up to 64 variables and cells. Any others count as always live.
type registerSet uint64

// tracker tells which registers a [registerSet] holds.
type tracker struct {
	program *ir.Program
	bits    []registerSet // by slot
	cells   registerSet
}

func newTracker(p *ir.Program) tracker {
	t := tracker{program: p, bits: make([]registerSet, p.Slots())}
	if p.KeepsState {
		return t
	}
	next := registerSet(1)
	for _, block := range p.Blocks {
		for i := 0; i < len(block.Instrs) && next != 0; i++ {
			if dst := block.Instrs[i].Dst; dst.IsRegister() && dst.Kind() != ir.Temp && t.setOf(dst) == 0 {
				if t.bits[p.Slot(dst)] = next; dst.Kind() == ir.Cell {
					t.cells |= next
				}
				next <<= 1
			}
		}
	}
	return t
}

func (t tracker) setOf(operand ir.Operand) registerSet {
	if kind := operand.Kind(); kind != ir.Variable && kind != ir.Cell {
		return 0
	}
	return t.bits[t.program.Slot(operand)]
}

func (t tracker) readBy(in *ir.Instr) registerSet {
	read := t.setOf(in.A) | t.setOf(in.B) | t.setOf(in.C) | t.setOf(in.D)
	if in.Op == ir.Load && in.Ref == ir.CellMemory {
		read |= t.cells
	}
	return read
}

// live returns, by block ID, the registers that may be read after the block before they are assigned. A
// return is taken to lead to the continuation of every call.
func (t tracker) live() []registerSet {
	p := t.program
	if len(p.Variables)+p.Cells == 1 {
		// A program's only register, such as the pointer of Brainfuck, is as good as always live.
		return slices.Repeat([]registerSet{1}, len(p.Blocks))
	}
	read := make([]registerSet, len(p.Blocks))
	assigned := make([]registerSet, len(p.Blocks))
	var returns []*ir.Block
	for _, block := range p.Blocks {
		read[block.ID], assigned[block.ID] = t.usedBy(block)
		if block.Exit.Kind == ir.Return {
			returns = append(returns, block)
		}
	}

	liveOut := make([]registerSet, len(p.Blocks))
	pending := slices.Clone(p.Blocks)
	flowInto := func(block *ir.Block, live registerSet) {
		if live&^liveOut[block.ID] != 0 {
			liveOut[block.ID] |= live
			pending = append(pending, block)
		}
	}
	var liveAtReturn registerSet
	for entries := predecessors(p); len(pending) > 0; {
		block := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		liveIn := read[block.ID] | liveOut[block.ID]&^assigned[block.ID]
		for _, from := range entries[block.ID] {
			if !isCall(from) || from.Exit.To == block {
				flowInto(from, liveIn)
			}
			if isCall(from) && from.Exit.Next == block && liveIn&^liveAtReturn != 0 {
				liveAtReturn |= liveIn
				for _, returning := range returns {
					flowInto(returning, liveAtReturn)
				}
			}
		}
	}
	return liveOut
}

// usedBy returns the registers that a block reads before assigning them, and those it assigns.
func (t tracker) usedBy(block *ir.Block) (read, assigned registerSet) {
	for i := range block.Instrs {
		in := &block.Instrs[i]
		read |= t.readBy(in) &^ assigned
		assigned |= t.setOf(in.Dst)
	}
	return read | (t.setOf(block.Exit.A)|t.setOf(block.Exit.B))&^assigned, assigned
}
