package ssa

import (
	"math"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Range analysis finds an interval for each value, and which blocks can run. It is an abstract
// interpretation that walks the dominator tree, where each branch and trap narrows the values that it tests
// for all that it dominates. It starts optimistically, widens the phis of loops until nothing changes, and
// then narrows them again. foldranges.go applies what it finds.

// Bounds on the walks of range analysis.
const (
	maxWidenings = 24 // after which phis are given up on
	narrowings   = 1  // besides the walk that uses the result
)

type rangeAnalysis struct {
	*Function
	defs     definitions
	ranges   []interval // by temporary, as far as the walk has narrowed it
	shadowed []narrowing
	isLive   []bool       // by block ID: the block runs to its end
	outgoing [][]interval // by block ID: its arguments for the phis of its successor

	isWidening, hasGivenUp, hasChanged bool

	// A walk calls these where they are set, with the ranges as they are at that point.
	onInstr func(*Block, *ir.Instr)
	onExit  func(*Block)
}

// narrowing is a range as it was before a test, to restore when the walk leaves what the test dominates.
type narrowing struct {
	temp   int
	before interval
}

// analyseRanges returns an analysis whose every further walk gives valid ranges.
func analyseRanges(f *Function) *rangeAnalysis {
	a := &rangeAnalysis{
		Function: f, defs: f.findDefinitions(), ranges: make([]interval, f.Temps),
		isLive: make([]bool, len(f.Blocks)), outgoing: make([][]interval, len(f.Blocks)),
	}
	for i := range a.ranges {
		a.ranges[i] = nothing
	}
	hasCycles := false
	for _, block := range f.Blocks {
		hasCycles = hasCycles || block.isCycleHeader()
	}
	if !hasCycles {
		return a
	}
	a.isWidening, a.hasChanged = true, true
	for round := 0; a.hasChanged; round++ {
		a.hasChanged, a.hasGivenUp = false, round >= maxWidenings
		a.walk()
	}
	a.isWidening = false
	for range narrowings {
		a.walk()
	}
	return a
}

func (a *rangeAnalysis) rangeOf(operand ir.Operand) interval {
	if value, isConst := a.Program.ConstValue(operand); isConst {
		return exactly(value)
	}
	if operand.Kind() == ir.Variable {
		return rangeOfType(a.Program.TypeOf(operand))
	}
	own := a.ranges[operand.Index()]
	if base, addend, isSum := a.asSum(operand); isSum && !a.ranges[base.Index()].isEmpty() {
		// The base may have been narrowed since.
		sum := a.ranges[base.Index()].plus(exactly(addend))
		return own.clamp(sum.low, sum.high)
	}
	return own
}

// asSum returns the temporary and the constant that a value is the sum of, if it is one.
func (a *rangeAnalysis) asSum(value ir.Operand) (base ir.Operand, addend int64, isSum bool) {
	add := a.defs.madeBy(value, ir.Add)
	if add == nil || !isTemp(add.A) {
		return ir.None, 0, false
	}
	addend, isSum = a.Program.ConstValue(add.B)
	return add.A, addend, isSum
}

func (a *rangeAnalysis) walk() { a.visit(a.Blocks[0], true) }

func (a *rangeAnalysis) visit(block *Block, isLive bool) {
	scope := len(a.shadowed)
	isLive = isLive && a.enter(block)
	for i := 0; isLive && i < len(block.Instrs); i++ {
		isLive = a.interpret(block, &block.Instrs[i])
	}
	a.hasChanged = a.hasChanged || isLive && !a.isLive[block.ID]
	a.isLive[block.ID] = isLive
	if isLive {
		a.leave(block)
	}
	for _, child := range block.dominated {
		a.visit(child, isLive)
	}
	for ; len(a.shadowed) > scope; a.shadowed = a.shadowed[:len(a.shadowed)-1] {
		old := a.shadowed[len(a.shadowed)-1]
		a.ranges[old.temp] = old.before
	}
}

// enter applies the test that leads to a block, or merges its phis. It reports whether the block can run.
func (a *rangeAnalysis) enter(block *Block) bool {
	if len(block.Preds) == 1 && block.Preds[0].Exit.IsChoice() {
		return a.enterFromChoice(block, block.Preds[0])
	}
	isLive := len(block.Preds) == 0
	for _, pred := range block.Preds {
		isLive = isLive || a.isLive[pred.ID]
	}
	widens := a.isWidening && block.isCycleHeader()
	for i, phi := range block.Phis {
		merged := nothing
		for _, pred := range block.Preds {
			if a.isLive[pred.ID] {
				merged = merged.union(a.outgoing[pred.ID][i])
			}
		}
		old := &a.ranges[phi.Dst.Index()]
		if widens {
			merged = old.widen(merged)
			if a.hasGivenUp {
				merged = anything
			}
			a.hasChanged = a.hasChanged || merged != *old
		}
		*old = merged
	}
	return isLive
}

func (a *rangeAnalysis) enterFromChoice(block, from *Block) bool {
	exit := &from.Exit
	if exit.Kind == ir.Branch {
		if block == from.Succs[0] {
			return a.assume(exit.A, exit.Cond, exit.B)
		}
		return a.assume(exit.A, exit.Cond.Negated(), exit.B)
	}
	for i, arm := range exit.Cases {
		if from.Succs[i] == block {
			return a.rangeOf(exit.A).contains(arm.Value)
		}
	}
	return true
}

// assume narrows two operands by a relation between them, and reports whether that can hold.
func (a *rangeAnalysis) assume(x ir.Operand, cond ir.Cond, y ir.Operand) bool {
	left, right := a.rangeOf(x), a.rangeOf(y)
	if !mayHold(left, cond, right) {
		return false
	}
	a.narrowWithBase(x, left.given(cond, right))
	if x != y {
		a.narrowWithBase(y, right.given(cond.Mirrored(), left))
	}
	return true
}

func (a *rangeAnalysis) narrow(operand ir.Operand, to interval) {
	if isTemp(operand) {
		a.shadowed = append(a.shadowed, narrowing{temp: operand.Index(), before: a.ranges[operand.Index()]})
		a.ranges[operand.Index()] = to
	}
}

// narrowWithBase also narrows the value that a sum was computed from.
func (a *rangeAnalysis) narrowWithBase(operand ir.Operand, to interval) {
	a.narrow(operand, to)
	base, addend, isSum := a.asSum(operand)
	if !isSum {
		return
	}
	implied := to.plus(exactly(-addend))
	if narrower := a.rangeOf(base).clamp(implied.low, implied.high); !narrower.isEmpty() {
		a.narrow(base, narrower)
	}
}

func (a *rangeAnalysis) leave(block *Block) {
	if block.Exit.Kind == ir.Jump && len(block.Succs) == 1 && len(block.Succs[0].Phis) > 0 {
		succ, args := block.Succs[0], a.outgoing[block.ID][:0]
		index := succ.PredIndex(block)
		for _, phi := range succ.Phis {
			args = append(args, a.rangeOf(phi.Args[index]))
		}
		a.outgoing[block.ID] = args
	}
	if a.onExit != nil {
		a.onExit(block)
	}
}

// interpret reports whether the run can get past the instruction.
func (a *rangeAnalysis) interpret(block *Block, in *ir.Instr) bool {
	if isTemp(in.Dst) {
		a.ranges[in.Dst.Index()] = a.evaluate(in)
		if a.ranges[in.Dst.Index()].isEmpty() {
			return false // What is known here contradicts itself.
		}
	}
	original := *in
	if a.onInstr != nil {
		a.onInstr(block, in)
	}
	return original.Op != ir.Trap || a.assume(original.A, original.Cond.Negated(), original.B)
}

func (a *rangeAnalysis) evaluate(in *ir.Instr) interval {
	p, x, y := a.Program, a.rangeOf(in.A), a.rangeOf(in.B)
	if x.isEmpty() || y.isEmpty() {
		return nothing
	}
	switch in.Op {
	case ir.Move:
		return x
	case ir.Add:
		return x.plus(y)
	case ir.Sub:
		if divisor, isRemainder := a.divisorOfRemainder(in); isRemainder {
			return x.remainder(a.rangeOf(divisor))
		}
		return x.plus(y.negated())
	case ir.Mul:
		return x.times(y)
	case ir.Div, ir.DivPositive:
		return x.quotient(y)
	case ir.Rem, ir.RemPositive:
		return x.remainder(y)
	case ir.And:
		return x.and(y)
	case ir.Shift:
		return between(x.low>>(y.low&63), x.high>>(y.low&63))
	case ir.Compare:
		return a.choose(in, p.Const(1), p.Const(0))
	case ir.Select:
		return a.choose(in, in.C, in.D)
	case ir.Wrap:
		if x.within(rangeOfType(in.Type)) {
			return x
		}
		return rangeOfType(in.Type)
	case ir.Peek:
		return rangeOfType(p.Tape.Type)
	case ir.Load, ir.LoadUnchecked:
		return rangeOfType(p.Memories[in.Ref].Type)
	case ir.Extent:
		return between(p.Memories[p.StorageOf(in.Ref)].Reserved, math.MaxInt64>>3)
	}
	return anything
}

// choose returns the range of "then if A Cond B, else otherwise".
func (a *rangeAnalysis) choose(test *ir.Instr, then, otherwise ir.Operand) interval {
	x, y := a.rangeOf(test.A), a.rangeOf(test.B)
	arm := func(value ir.Operand, cond ir.Cond) interval {
		switch {
		case !mayHold(x, cond, y):
			return nothing
		case value == test.A:
			return x.given(cond, y)
		case value == test.B:
			return y.given(cond.Mirrored(), x)
		}
		// The arms of "x - n if x >= n else x" are computed before the test.
		if add := a.defs.madeBy(value, ir.Add); add != nil && add.A == test.A {
			return x.given(cond, y).plus(a.rangeOf(add.B))
		}
		return a.rangeOf(value)
	}
	return arm(then, test.Cond).union(arm(otherwise, test.Cond.Negated()))
}

// divisorOfRemainder returns n if the instruction is x - x / n * n and n is not zero. That is how a language
// without a remainder computes one.
func (a *rangeAnalysis) divisorOfRemainder(sub *ir.Instr) (ir.Operand, bool) {
	product := a.defs.madeBy(sub.B, ir.Mul)
	if product == nil {
		return ir.None, false
	}
	for _, factors := range [...][2]ir.Operand{{product.A, product.B}, {product.B, product.A}} {
		quotient := a.defs.madeBy(factors[0], ir.Div)
		if quotient != nil && quotient.A == sub.A && quotient.B == factors[1] && !a.rangeOf(quotient.B).contains(0) {
			return quotient.B, true
		}
	}
	return ir.None, false
}
