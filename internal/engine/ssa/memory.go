package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Each memory is an alias class, and so is the tape. Value numbering gives each class a version, which
// changes with every store to it and wherever different versions meet. A load is known if the same element
// was loaded or stored in its version, or in an earlier one that only stores to other elements lead from.
//
//	m[a] = x; m[a+1] = y; other[b] = z; t0 = m[a]   =>   m[a] = x; m[a+1] = y; other[b] = z; t0 = x

// maxSkippedStores bounds the search through earlier versions.
const maxSkippedStores = 24

// version is an index into memoryState.history.
type version int32

// change is what started a version.
type change struct {
	isStore bool // otherwise anything may have happened
	earlier version
	address sum
	value   ir.Operand // None if it is not known
}

type memoryState struct {
	f       *Function
	history []change
	current []version   // by class
	atEnd   [][]version // by block ID
}

func newMemoryState(f *Function) *memoryState {
	return &memoryState{f: f, current: make([]version, f.tapeClass()+1), atEnd: make([][]version, len(f.Blocks))}
}

func (f *Function) tapeClass() int { return len(f.Program.Memories) }

// classOf returns the alias class of an access to a memory or to the tape.
func (f *Function) classOf(access *ir.Instr) int {
	if access.Op.AccessesTape() {
		return f.tapeClass()
	}
	return int(access.Ref)
}

func writesElement(in *ir.Instr) bool { return in.Op.Stores() || in.Op == ir.Poke || in.Op == ir.Bump }

func readsElement(in *ir.Instr) bool { return in.Op.Loads() || in.Op == ir.Peek }

func (f *Function) writesAnything(in *ir.Instr) bool {
	return in.Op == ir.Invoke && f.Program.Services[in.Ref].WritesMemory
}

// servicesReach reports whether a service may change the class.
func (f *Function) servicesReach(class int) bool {
	p := f.Program
	if class == f.tapeClass() {
		return p.Tape != nil && !p.Tape.IsPrivate
	}
	return !p.HasCellsIn(ir.Ref(class)) && !p.Memories[class].IsPrivate
}

func (m *memoryState) advance(class int, by change) {
	by.earlier = m.current[class]
	m.current[class], m.history = version(len(m.history)), append(m.history, by)
}

// forgetAfter starts an unknown version of each class that an instruction may change.
func (m *memoryState) forgetAfter(in *ir.Instr) {
	if writesElement(in) {
		m.advance(m.f.classOf(in), change{})
	} else if m.f.writesAnything(in) {
		for class := range m.current {
			if m.f.servicesReach(class) {
				m.advance(class, change{})
			}
		}
	}
}

// enter merges the versions of a block's predecessors.
func (m *memoryState) enter(block *Block) {
	loop, preds := block.Loop, block.Preds
	if loop != nil && loop.header == block && loop.preheader != nil && slices.Contains(preds, loop.preheader) {
		copy(m.current, m.atEnd[loop.preheader.ID])
		for _, inside := range loop.blocks {
			for i := range inside.Instrs {
				m.forgetAfter(&inside.Instrs[i])
			}
		}
		return
	}
	isKnown := len(preds) > 0 && !block.isCycleHeader()
	for class := range m.current {
		differs := func(pred *Block) bool { return m.atEnd[pred.ID][class] != m.atEnd[preds[0].ID][class] }
		if isKnown && !slices.ContainsFunc(preds, differs) {
			m.current[class] = m.atEnd[preds[0].ID][class]
		} else {
			m.advance(class, change{})
		}
	}
}

func (m *memoryState) leave(block *Block) { m.atEnd[block.ID] = slices.Clone(m.current) }

// lastChange returns the version since which an element has been as it is.
func (m *memoryState) lastChange(class int, address sum) version {
	at := m.current[class]
	for range maxSkippedStores {
		store := &m.history[at]
		if !store.isStore || store.address.root != address.root || store.address == address {
			break
		}
		at = store.earlier
	}
	return at
}

func (n *numbering) numberAccess(in *ir.Instr) {
	if !readsElement(in) && !writesElement(in) {
		n.foldGuard(in)
		n.memory.forgetAfter(in)
		return
	}
	class, address := n.classOf(in), n.sumOf(in.A)
	address.offset += int64(in.Offset)
	if writesElement(in) {
		store := change{isStore: true, address: address}
		if in.Op != ir.Bump {
			store.value = n.explicit(in.B)
		}
		n.memory.advance(class, store)
		return
	}
	at := n.memory.lastChange(class, address)
	store := n.memory.history[at]
	switch {
	case store.value == ir.None || store.address != address:
		n.reuse(in, expression{op: ir.Load, class: uint8(class), version: at, a: address.root, offset: address.offset})
		return
	case in.Op == ir.Peek:
		*in = ir.Instr{Op: ir.Wrap, Type: n.Program.Tape.Type, Dst: in.Dst, A: store.value, Pos: in.Pos}
		n.numberPure(in)
	default:
		in.BecomeMove(store.value)
	}
	n.Program.Remark("store forwarding")
}

// foldGuard settles an Invoke whose guard is a constant.
func (f *Function) foldGuard(in *ir.Instr) {
	guard, isConst := f.Program.ConstValue(in.C)
	switch {
	case in.Op != ir.Invoke || in.C == ir.None || !isConst:
	case guard == 0:
		f.remove(in)
	default:
		in.C = ir.None
	}
}
