package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// loopAnalysis tells how the values of a loop change from turn to turn.
type loopAnalysis struct {
	*Function
	loop      *Loop
	defs      definitions
	writes    loopWrites
	invariant map[ir.Operand]bool
}

// isInvariant reports whether a value is the same in every turn.
func (l *loopAnalysis) isInvariant(value ir.Operand) bool {
	def := l.defs.of(value)
	if !l.loop.contains(def.block) {
		return true
	}
	isInvariant, isKnown := l.invariant[value]
	if !isKnown {
		in := def.instr
		isInvariant = in != nil && l.writes.leaveAlone(in) && l.isInvariant(in.A) && l.isInvariant(in.B) && l.isInvariant(in.C) && l.isInvariant(in.D)
		l.invariant[value] = isInvariant
	}
	return isInvariant
}

// induction is a phi of the header that every turn adds the same to.
type induction struct {
	phi, start ir.Operand
	step       int64      // small, and not zero
	stride     ir.Operand // if it is not None, the step is this invariant; step is then 1, and stands for its sign
}

// maxInductionStep keeps a step times a number of turns far from an overflow.
const maxInductionStep = 1 << 20

func (l *loopAnalysis) inductionOf(value ir.Operand) (induction, bool) {
	def, header := l.defs.of(value), l.loop.header
	if def.phi == nil || def.block != header {
		return induction{}, false
	}
	variable := induction{phi: value, start: def.phi.Args[header.PredIndex(l.loop.preheader)]}
	next := def.phi.Args[header.PredIndex(l.loop.latch)]
	if total := l.defs.decompose(l.Program, next); total.root == value {
		variable.step = total.offset
		return variable, total.offset != 0 && magnitude(total.offset) <= maxInductionStep
	}
	add := l.defs.madeBy(next, ir.Add)
	if add == nil || add.A != value && add.B != value {
		return induction{}, false
	}
	variable.step, variable.stride = 1, add.B
	if add.B == value {
		variable.stride = add.A
	}
	return variable, l.isInvariant(variable.stride)
}

// linear is an induction variable times a constant, plus an invariant.
type linear struct {
	induction
	scale int64
}

// slope returns what each turn adds to the value. With a stride, only its sign means anything.
func (v linear) slope() int64 { return v.step * v.scale }

// linearOf analyses a value that is not invariant.
func (l *loopAnalysis) linearOf(value ir.Operand) (linear, bool) {
	if variable, isInduction := l.inductionOf(value); isInduction {
		return linear{induction: variable, scale: 1}, true
	}
	in := l.defs.of(value).instr
	if in == nil || !slices.Contains([]ir.Op{ir.Add, ir.Sub, ir.Mul}, in.Op) || l.isInvariant(in.A) == l.isInvariant(in.B) {
		return linear{}, false
	}
	varying, factor := in.A, int64(1)
	if l.isInvariant(in.A) {
		varying = in.B
	}
	if in.Op == ir.Sub && varying == in.B {
		factor = -1
	} else if in.Op == ir.Mul {
		factor, _ = l.Program.ConstValue(in.B)
	}
	v, isLinear := l.linearOf(varying)
	if !isLinear || factor == 0 || magnitude(factor) > maxInductionStep {
		return linear{}, false
	}
	v.scale *= factor
	return v, magnitude(v.slope()) <= maxInductionStep
}

// exitTest is a test that every turn makes, and that ends the loop once a counter reaches a bound.
type exitTest struct {
	counter   ir.Operand // the value that is tested
	variable  linear     // what that is; its scale is 1
	bound     ir.Operand
	inclusive bool   // the loop goes on at the bound itself
	passed    *Block // where it leads while the loop goes on
}

func (l *loopAnalysis) findExitTest() (exitTest, bool) {
	for _, block := range l.loop.blocks {
		_, _, isGuard := block.asGuard()
		if block.Exit.Kind != ir.Branch || isGuard || !block.dominates(l.loop.latch) || l.loop.contains(block.Succs[0]) == l.loop.contains(block.Succs[1]) {
			continue
		}
		test, cond := exitTest{counter: block.Exit.A, bound: block.Exit.B, passed: block.Succs[0]}, block.Exit.Cond
		if !l.loop.contains(test.passed) {
			test.passed, cond = block.Succs[1], cond.Negated()
		}
		if l.isInvariant(test.counter) {
			test.counter, cond, test.bound = test.bound, cond.Mirrored(), test.counter
		}
		variable, isLinear := l.linearOf(test.counter)
		if !isLinear || variable.scale != 1 || !l.isInvariant(test.bound) {
			continue
		}
		if variable.step < 0 {
			cond = cond.Mirrored()
		}
		test.variable, test.inclusive = variable, cond == ir.LessEqual
		// A test without sign ends a rising loop no later than the signed one, given the span that is required of it.
		if cond == ir.Less || cond == ir.LessEqual || cond == ir.Below && variable.step > 0 || cond == ir.NotEqual && variable.movesByOne() {
			return test, true
		}
	}
	return exitTest{}, false
}

func (v induction) movesByOne() bool { return v.stride == ir.None && magnitude(v.step) == 1 }
