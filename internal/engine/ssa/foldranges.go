package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Range folding removes what range analysis proves needless: traps, branches and cases that cannot be taken,
// bounds checks of reserved addresses, and reductions of values that already fit their type.
//
//	trap if t0 >=u 10; t1 = t0 + 1; t2 = i32(t1); t3 = m[t2]   =>   trap if t0 >=u 10; t1 = t0 + 1; t3 = unchecked m[t1]

type rangeFolder struct {
	*rangeAnalysis
	decided map[*Block]*Block // the only successor that a choice can lead to
}

func foldRanges(f *Function) {
	r := rangeFolder{rangeAnalysis: analyseRanges(f), decided: map[*Block]*Block{}}
	r.onInstr, r.onExit = r.foldInstr, r.foldExit
	r.walk()
	for _, block := range f.Blocks {
		if only := r.decided[block]; only != nil {
			block.keepOnly(only)
			f.Program.Remark("branch by range")
		}
	}
	cleanUp(f)
}

func (r rangeFolder) outcome(a ir.Operand, cond ir.Cond, b ir.Operand) (holds, isKnown bool) {
	x, y := r.rangeOf(a), r.rangeOf(b)
	holds = mayHold(x, cond, y)
	return holds, holds != mayHold(x, cond.Negated(), y)
}

func (r rangeFolder) foldInstr(_ *Block, in *ir.Instr) {
	p := r.Program
	if isTemp(in.Dst) && !in.Op.HasEffect() {
		if result := r.rangeOf(in.Dst); result.low == result.high {
			in.BecomeMove(p.Const(result.low))
			return
		}
	}
	x := r.rangeOf(in.A)
	switch {
	case in.Op.Compares():
		r.foldTest(in)
	case in.Op == ir.Wrap && x.within(rangeOfType(in.Type)):
		in.BecomeMove(in.A)
		p.Remark("needless wrap")
	case in.Op == ir.Sub:
		if divisor, isRemainder := r.divisorOfRemainder(in); isRemainder {
			in.Op, in.B = ir.Rem, divisor
			p.Remark("remainder")
		}
	case in.Op == ir.Load || in.Op == ir.Store:
		if x.plus(exactly(int64(in.Offset))).within(between(0, p.Memories[p.StorageOf(in.Ref)].Reserved-1)) {
			in.Op = unchecked(in.Op)
			p.Remark("bounds check by range")
		}
	case in.Op == ir.Reach && !mayHold(x, in.Cond, r.reachedAtStart(in.Cond)):
		r.remove(in)
		p.Remark("reach by range")
	}
}

// reachedAtStart returns the end of the tape's reserved part in a direction.
func (r rangeFolder) reachedAtStart(direction ir.Cond) interval {
	if direction == ir.Less {
		return exactly(0)
	}
	return exactly(r.Program.Tape.Reserved - 1)
}

func (r rangeFolder) foldTest(in *ir.Instr) {
	holds, isKnown := r.outcome(in.A, in.Cond, in.B)
	switch {
	case !isKnown:
	case in.Op != ir.Trap:
		r.Program.Decide(in, holds)
	case !holds:
		r.remove(in)
		r.Program.Remark("trap by range")
	}
}

func (r rangeFolder) foldExit(block *Block) {
	switch exit := &block.Exit; exit.Kind {
	case ir.Branch:
		if holds, isKnown := r.outcome(exit.A, exit.Cond, exit.B); isKnown {
			r.decided[block] = block.successorIf(holds)
		}
	case ir.Switch:
		r.foldSwitch(block, r.rangeOf(exit.A))
	}
}

// foldSwitch spares a switch its test of bounds, where no value or only one lies outside its cases.
func (r rangeFolder) foldSwitch(block *Block, tested interval) {
	exit := &block.Exit
	isPossible := func(arm ir.Case) bool { return tested.contains(arm.Value) }
	if tested.low == tested.high || !slices.ContainsFunc(exit.Cases, isPossible) {
		r.decided[block] = block.caseFor(tested.low)
		return
	}
	first, last := exit.Cases[0].Value, exit.Cases[len(exit.Cases)-1].Value
	if first <= tested.low && (tested.high <= last || tested.high-1 == last) {
		exit.IsTotal = true
		r.Program.Remark("total switch")
	}
}
