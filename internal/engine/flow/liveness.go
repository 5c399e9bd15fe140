package flow

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// MaxTracked is how many variables and cells a [Set] can hold.
const MaxTracked = 64

// Set is a set of registers, with a bit for each of [Liveness.Tracked].
type Set uint64

// Members yields the numbers of the bits that are set.
func (s Set) Members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := uint64(s); rest != 0 && yield(bits.TrailingZeros64(rest)); {
			rest &= rest - 1
		}
	}
}

// Liveness tells where a register may be read before it is next assigned. A return is taken to lead to
// the continuation of every call.
type Liveness struct {
	Tracked []ir.Operand // any other variable or cell counts as always live
	In, Out []Set        // by block ID

	program *ir.Program
	sets    []Set // by ir.Program.GlobalIndex
	cells   Set
	temps   int // how many of the first temporaries are tracked instead
}

// FindLiveness solves the backward data-flow equations for the first [MaxTracked] of the given registers.
func FindLiveness(p *ir.Program, registers []ir.Operand) *Liveness {
	l := &Liveness{Tracked: registers[:min(len(registers), MaxTracked)], program: p, sets: make([]Set, len(p.Variables)+p.Cells)}
	for bit, register := range l.Tracked {
		l.sets[p.GlobalIndex(register)] = 1 << bit
		if register.Kind() == ir.Cell {
			l.cells |= 1 << bit
		}
	}
	if len(l.Tracked) == 1 && p.Tape != nil && l.Tracked[0] == p.Tape.Pointer {
		// The pointer of a tape is as good as always live, and in Brainfuck it is all that there is.
		l.In = slices.Repeat([]Set{1}, len(p.Blocks))
		l.Out = l.In
		return l
	}
	l.In, l.Out = make([]Set, len(p.Blocks)), make([]Set, len(p.Blocks))
	if len(l.Tracked) > 0 {
		l.solve()
	}
	return l
}

// FindRegisterLiveness is [FindLiveness] for the first temporaries of an allocated program.
func FindRegisterLiveness(p *ir.Program, registers int) *Liveness {
	l := &Liveness{In: make([]Set, len(p.Blocks)), Out: make([]Set, len(p.Blocks)), program: p, sets: make([]Set, len(p.Variables)+p.Cells), temps: registers}
	l.solve()
	return l
}

// SetOf returns the set that holds an operand, which is empty unless that is tracked.
func (l *Liveness) SetOf(operand ir.Operand) Set {
	if index := l.program.GlobalIndex(operand); index >= 0 {
		return l.sets[index]
	}
	if operand.Kind() == ir.Temp && operand.Index() < l.temps {
		return 1 << operand.Index()
	}
	return 0
}

// ReadBy returns the registers that an instruction may read.
func (l *Liveness) ReadBy(in *ir.Instr) Set {
	read := l.SetOf(in.A) | l.SetOf(in.B) | l.SetOf(in.C) | l.SetOf(in.D)
	if in.Op.Loads() && in.Ref == ir.CellMemory {
		read |= l.cells
	}
	return read
}

func (l *Liveness) solve() {
	p := l.program
	assigned := make([]Set, len(p.Blocks))
	var returns []*ir.Block
	for _, block := range p.Blocks {
		l.In[block.ID], assigned[block.ID] = l.usedBy(block)
		if block.Exit.Kind == ir.Return {
			returns = append(returns, block)
		}
	}

	worklist, isPending := slices.Clone(p.Blocks), slices.Repeat([]bool{true}, len(p.Blocks))
	flowInto := func(block *ir.Block, live Set) {
		if live&^l.Out[block.ID] == 0 {
			return
		}
		l.Out[block.ID] |= live
		l.In[block.ID] |= live &^ assigned[block.ID]
		if !isPending[block.ID] {
			isPending[block.ID], worklist = true, append(worklist, block)
		}
	}
	var liveAtReturn Set
	predecessors := FindPredecessors(p)
	for len(worklist) > 0 {
		block := worklist[len(worklist)-1]
		worklist, isPending[block.ID] = worklist[:len(worklist)-1], false
		live := l.In[block.ID]
		for _, from := range predecessors.Of(block) {
			isCall := from.Exit.Kind == ir.Call
			if !isCall || from.Exit.To == block {
				flowInto(from, live)
			}
			if isCall && from.Exit.Next == block && live&^liveAtReturn != 0 {
				liveAtReturn |= live
				for _, returning := range returns {
					flowInto(returning, liveAtReturn)
				}
			}
		}
	}
}

// usedBy returns the registers that a block reads before assigning them, and those it assigns.
func (l *Liveness) usedBy(block *ir.Block) (read, assigned Set) {
	for i := range block.Instrs {
		in := &block.Instrs[i]
		read |= l.ReadBy(in) &^ assigned
		assigned |= l.SetOf(in.Dst)
	}
	return read | (l.SetOf(block.Exit.A)|l.SetOf(block.Exit.B))&^assigned, assigned
}
