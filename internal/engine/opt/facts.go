package opt

import "github.com/esorun/esorun/internal/engine/ir"

// facts is what local folding knows at one point of a block. Nothing is ever erased, which would take time in
// proportion to all that is known. Instead a clock ticks with each instruction, and a fact holds only
// if nothing that it rests on has changed since it was learnt.
type facts struct {
	program    *ir.Program
	now        int32
	blockStart int32

	assignedAt     []int32     // by slot
	registers      []fact      // by slot
	origins        []*ir.Instr // by slot: the pure instruction that assigned it last, if one did
	cellsChangedAt int32       // through an address, so any of them

	elements map[element]fact
	memories []storeHistory
}

// fact says that something has the same value as an operand.
type fact struct {
	value    ir.Operand
	learntAt int32
}

// element is a place in a memory. With no base, offset is its address.
type element struct {
	memory ir.Ref
	base   ir.Operand
	offset int64
}

// storeHistory tells which elements of a memory a store may have hit. Two with the same base and
// different offsets are apart; of two with different bases nothing is known.
type storeHistory struct {
	base        ir.Operand // of the latest store
	latestAt    int32
	otherBaseAt int32 // the latest store that had another base
}

func newFacts(p *ir.Program) *facts {
	return &facts{
		program:    p,
		assignedAt: make([]int32, p.Slots()),
		registers:  make([]fact, p.Slots()),
		origins:    make([]*ir.Instr, p.Slots()),
		memories:   make([]storeHistory, len(p.Memories)),
	}
}

func (f *facts) startBlock() {
	f.now++
	f.blockStart = f.now
	f.elements = nil
}

func (f *facts) changedAt(operand ir.Operand) int32 {
	if !operand.IsRegister() {
		return 0
	}
	at := f.assignedAt[f.program.Slot(operand)]
	if operand.Kind() == ir.Cell {
		return max(at, f.cellsChangedAt)
	}
	return at
}

func (f *facts) stillHolds(known fact) bool {
	return known.learntAt > f.blockStart && f.changedAt(known.value) <= known.learntAt
}

// resolve returns the simplest operand with the same value.
func (f *facts) resolve(operand ir.Operand) ir.Operand {
	if operand.IsRegister() {
		if known := f.registers[f.program.Slot(operand)]; f.stillHolds(known) && f.changedAt(operand) <= known.learntAt {
			return known.value
		}
	}
	return operand
}

func (f *facts) assign(register ir.Operand) {
	slot := f.program.Slot(register)
	f.assignedAt[slot], f.origins[slot] = f.now, nil
}

func (f *facts) learnOrigin(in *ir.Instr) { f.origins[f.program.Slot(in.Dst)] = in }

// originOf returns the instruction that computed a register, if its A and B still have the same values.
func (f *facts) originOf(register ir.Operand) *ir.Instr {
	if !register.IsRegister() {
		return nil
	}
	slot := f.program.Slot(register)
	origin, at := f.origins[slot], f.assignedAt[slot]
	if origin == nil || at <= f.blockStart || f.changedAt(register) > at || max(f.changedAt(origin.A), f.changedAt(origin.B)) >= at {
		return nil
	}
	return origin
}

func (f *facts) learnEqual(register, value ir.Operand) {
	f.registers[f.program.Slot(register)] = fact{value: value, learntAt: f.now}
}

func (f *facts) elementOf(access *ir.Instr) element {
	if address, isConst := f.program.ConstValue(access.A); isConst {
		return element{memory: access.Ref, offset: address + int64(access.Offset)}
	}
	return element{memory: access.Ref, base: access.A, offset: int64(access.Offset)}
}

// content returns an operand that holds the value of the element, if there is one.
func (f *facts) content(e element) (ir.Operand, bool) {
	known := f.elements[e]
	history := f.memories[e.memory]
	hitAt := history.latestAt
	if history.base == e.base {
		hitAt = history.otherBaseAt
	}
	if !f.stillHolds(known) || hitAt > known.learntAt || f.changedAt(e.base) >= known.learntAt {
		return ir.None, false
	}
	return f.resolve(known.value), true
}

// learnContent records the value of an element.
func (f *facts) learnContent(e element, value ir.Operand) {
	switch {
	case f.program.HasCellsIn(e.memory):
		// Assigning any cell might change the element, so the fact would seldom last.
	case f.elements == nil:
		f.elements = map[element]fact{e: {value: value, learntAt: f.now}}
	default:
		f.elements[e] = fact{value: value, learntAt: f.now}
	}
}

func (f *facts) noteStore(e element) {
	history := &f.memories[e.memory]
	if history.base != e.base {
		history.base, history.otherBaseAt = e.base, history.latestAt
	}
	history.latestAt = f.now
	if f.program.HasCellsIn(e.memory) && e.base != ir.None {
		f.cellsChangedAt = f.now
	}
}

func (f *facts) forgetMemories() {
	f.cellsChangedAt = f.now
	f.elements = nil
}
