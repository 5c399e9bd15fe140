package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Loop-invariant code motion moves to a loop's preheader what every turn computes alike: pure instructions,
// and loads that nothing in the loop may overwrite.
//
//	loop: t0 = m[a]; t1 = t0 * 8; t2 = t1 + i   =>   t0 = m[a]; t1 = t0 * 8; loop: t2 = t1 + i

func hoistInvariants(f *Function) {
	assignedIn := make([]*Block, f.Temps)
	for _, block := range f.Blocks {
		block.forEachDefinition(func(temp *ir.Operand) { assignedIn[temp.Index()] = block })
	}
	for _, loop := range slices.Backward(f.Loops) {
		if loop.preheader == nil {
			continue
		}
		writes := f.findWrites(loop)
		varies := func(operand *ir.Operand) bool { return isTemp(*operand) && loop.contains(assignedIn[operand.Index()]) }
		for _, block := range loop.blocks {
			if block.IsRare && !loop.header.IsRare {
				continue
			}
			block.Instrs = slices.DeleteFunc(block.Instrs, func(in ir.Instr) bool {
				inputs := in.Inputs()
				isCostly := (in.Op == ir.Div || in.Op == ir.Rem) && !block.dominates(loop.latch)
				if isCostly || !writes.leaveAlone(&in) || slices.ContainsFunc(inputs[:], varies) {
					return false
				}
				loop.preheader.Instrs, assignedIn[in.Dst.Index()] = append(loop.preheader.Instrs, f.speculative(in)), loop.preheader
				f.Program.Remark("invariant motion")
				return true
			})
		}
	}
}

// speculative returns the form of an instruction that is safe where the program would not have run it.
func (f *Function) speculative(in ir.Instr) ir.Instr {
	if in.Op == ir.LoadUnchecked {
		in.Op = ir.Load // Range folding removes the check again where it can.
	}
	return in
}

// loopWrites is what a loop may do to memory.
type loopWrites struct {
	f        *Function
	stores   []ir.Instr
	services []ir.Instr // those that write
}

func (f *Function) findWrites(loop *Loop) loopWrites {
	writes := loopWrites{f: f}
	for _, block := range loop.blocks {
		for _, in := range block.Instrs {
			if in.Op.Stores() {
				writes.stores = append(writes.stores, in)
			} else if f.writesAnything(&in) {
				writes.services = append(writes.services, in)
			}
		}
	}
	return writes
}

// leaveAlone reports whether an instruction gives the same result anywhere in the loop, for the same operands.
func (w loopWrites) leaveAlone(in *ir.Instr) bool {
	if !in.Op.Loads() {
		return in.Op.IsPure() && in.Op != ir.Move
	}
	if len(w.services) > 0 && w.f.servicesReach(int(in.Ref)) {
		return false
	}
	p := w.f.Program
	base, isConst := p.ConstValue(in.A)
	return !slices.ContainsFunc(w.stores, func(store ir.Instr) bool {
		storeBase, storeIsConst := p.ConstValue(store.A)
		isComparable := store.A == in.A || isConst && storeIsConst
		return store.Ref == in.Ref && (!isComparable || storeBase+int64(store.Offset) == base+int64(in.Offset))
	})
}
