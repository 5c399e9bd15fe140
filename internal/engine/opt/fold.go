package opt

import "github.com/esorun/esorun/internal/engine/ir"

// Local folding propagates constants, copies and stored values through each block. It computes what it can,
// and removes the loads, stores, traps and branches whose outcome is known.
//
//	x = 6; m[y] = x; t0 = m[y]; t1 = t0 * 7   =>   x = 6; m[y] = 6; t0 = 6; t1 = 42

func foldBlocks(p *ir.Program) {
	f := folder{newFacts(p)}
	for _, block := range p.Blocks {
		f.startBlock()
		kept := 0
		for i := range block.Instrs {
			if i+1 < len(block.Instrs) {
				assignDirectly(&block.Instrs[i], &block.Instrs[i+1])
			}
			f.now++
			block.Instrs[kept] = block.Instrs[i]
			in := &block.Instrs[kept]
			isNeeded := f.fold(in)
			if isNeeded && kept > 0 {
				isNeeded = !f.mergeIncrements(&block.Instrs[kept-1], in)
			}
			if isNeeded {
				kept++
			}
		}
		block.Instrs = block.Instrs[:kept]
		f.foldExit(&block.Exit)
	}
}

// assignDirectly turns "t = x; v = t" into "v = x; t = v", after which t is seldom needed.
func assignDirectly(in, next *ir.Instr) {
	if next.Op == ir.Move && next.A == in.Dst && in.Dst.Kind() == ir.Temp && next.Dst.Kind() != ir.Temp && in.Op != ir.Move {
		in.Dst, next.Dst, next.A = next.Dst, in.Dst, next.Dst
	}
}

type folder struct{ *facts }

// fold rewrites an instruction and learns from it. It reports whether the instruction is still needed.
func (f folder) fold(in *ir.Instr) bool {
	for _, input := range in.Inputs() {
		*input = f.resolve(*input)
	}
	switch in.Op {
	case ir.Load:
		f.foldLoad(in)
	case ir.Store:
		if !f.foldStore(in) {
			return false
		}
	case ir.Trap:
		return f.foldTrap(in)
	case ir.Invoke:
		if !f.foldInvoke(in) {
			return false
		}
	}
	if in.Op.Compares() {
		f.simplifyTest(&in.A, &in.Cond, &in.B)
	}
	if in.Op.IsPure() {
		f.program.Simplify(in)
	}
	if in.Op == ir.Move && f.resolve(in.Dst) == in.A {
		return false
	}
	if in.Dst != ir.None {
		f.assign(in.Dst)
	}
	if in.Op == ir.Move {
		f.learnEqual(in.Dst, in.A)
	} else if in.Op.IsPure() {
		f.learnOrigin(in)
	}
	return true
}

// mergeIncrements makes one of "x = y + a" and the "x = x + b" that follows it, and reports whether they are such.
func (f folder) mergeIncrements(first, second *ir.Instr) bool {
	if first.Op != ir.Add || second.Op != ir.Add || second.Dst != first.Dst || second.A != first.Dst {
		return false
	}
	a, aIsConst := f.program.ConstValue(first.B)
	b, bIsConst := f.program.ConstValue(second.B)
	if aIsConst && bIsConst {
		first.B = f.program.Const(a + b)
		f.assign(first.Dst) // Its origin is gone.
	}
	return aIsConst && bIsConst
}

// cellOf returns the cell operand that names an element, if one does.
func (f folder) cellOf(e element) (ir.Operand, bool) {
	if e.memory == ir.CellMemory && e.base == ir.None && uint64(e.offset) < uint64(f.program.Cells) {
		return ir.CellAt(int(e.offset)), true
	}
	return ir.None, false
}

func (f folder) foldLoad(in *ir.Instr) {
	source := f.elementOf(in)
	if cell, isCell := f.cellOf(source); isCell {
		in.BecomeMove(f.resolve(cell))
	} else if value, isKnown := f.content(source); isKnown {
		in.BecomeMove(value)
	} else {
		f.learnContent(source, in.Dst)
	}
}

func (f folder) foldStore(in *ir.Instr) bool {
	target := f.elementOf(in)
	if cell, isCell := f.cellOf(target); isCell {
		in.Dst = cell
		in.BecomeMove(in.B)
		return true
	}
	if target.base == ir.None && uint64(target.offset) < uint64(f.program.Memories[in.Ref].Discards) {
		return false
	}
	if old, isKnown := f.content(target); isKnown && old == in.B {
		return false
	}
	f.noteStore(target)
	f.learnContent(target, in.B)
	return true
}

func (f folder) foldTrap(in *ir.Instr) bool {
	if holds, isKnown := f.program.Outcome(in.A, in.Cond, in.B); isKnown {
		return holds
	}
	if b, isConst := f.program.ConstValue(in.B); in.Cond == ir.NotEqual && isConst {
		f.learnEqual(in.A, f.program.Const(b)) // Otherwise the run would have ended.
	}
	return true
}

func (f folder) foldInvoke(in *ir.Instr) bool {
	if guard, isConst := f.program.ConstValue(in.C); isConst && in.C != ir.None {
		if guard == 0 {
			return false
		}
		in.C = ir.None
	}
	if f.program.Services[in.Ref].WritesMemory {
		f.forgetMemories()
	}
	return true
}

func (f folder) foldExit(exit *ir.Exit) {
	if !exit.IsChoice() {
		return
	}
	exit.A, exit.B = f.resolve(exit.A), f.resolve(exit.B)
	if exit.Kind == ir.Branch {
		f.simplifyTest(&exit.A, &exit.Cond, &exit.B)
	}
	a, aIsConst := f.program.ConstValue(exit.A)
	b, bIsConst := f.program.ConstValue(exit.B)
	if aIsConst && bIsConst {
		decide(exit, a, b)
	}
}
