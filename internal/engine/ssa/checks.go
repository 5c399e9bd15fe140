package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Check hoisting tests once, before an innermost loop, what the loop would test in every turn. If all is
// well it enters the loop without those checks, and otherwise a slow copy that still has them (version.go).
//
// A check of an invariant is simply made earlier. One of a value that moves linearly is made for the first
// and for the last turn, which the loop's exit test tells; see extremes.go.
//
//	loop: if i >= n leave; m[i] = 0; i = i + 1
//	=>
//	if i < 0 or n - 1 >= extent of m then slow copy
//	loop: if i >= n leave; unchecked m[i] = 0; i = i + 1

// Bounds on check hoisting, in instructions.
const (
	maxVersionedLoop = 300
	versioningBudget = 3000
)

func hoistChecks(f *Function) {
	if f.Heat != ir.Usual {
		return
	}
	// The first copy changes the graph, so all loops are planned before it.
	defs, budget := f.findDefinitions(), versioningBudget
	var plans []*hoister
	for _, loop := range f.Loops {
		if loop.hasInner || loop.preheader == nil || loop.size() > min(budget, maxVersionedLoop) {
			continue
		}
		h := newHoister(f, loop, defs)
		h.plan()
		if len(h.edits) > 0 {
			plans, budget = append(plans, h), budget-loop.size()
		}
	}
	if len(plans) == 0 {
		return
	}
	versionLoops(f, plans)
	numberValues(f)
	hoistInvariants(f)
	foldRanges(f)
}

// condition is a test that must hold for the fast loop to be entered.
type condition struct {
	a    ir.Operand
	cond ir.Cond
	b    ir.Operand
}

// hoister plans the hoisting for one loop.
type hoister struct {
	loopAnalysis
	code       Block // computes the operands of the conditions
	conditions []condition
	edits      []func() // each removes a check from the fast loop

	atStart map[ir.Operand]ir.Operand // for values of the loop, what the code has computed for the first turn
	exit    exitTest
	hasExit bool
	span    ir.Operand // once it is needed: how far the exit test's counter may move
}

func newHoister(f *Function, loop *Loop, defs definitions) *hoister {
	return &hoister{
		loopAnalysis: loopAnalysis{Function: f, loop: loop, defs: defs, writes: f.findWrites(loop), invariant: map[ir.Operand]bool{}},
		atStart:      map[ir.Operand]ir.Operand{},
	}
}

func (h *hoister) require(a ir.Operand, cond ir.Cond, b ir.Operand) {
	h.conditions = append(h.conditions, condition{a, cond, b})
}

func (h *hoister) edit(remark string, apply func()) {
	h.edits = append(h.edits, apply)
	h.Program.Remark(remark)
}

func (h *hoister) plan() {
	h.assumeNoServices()
	h.exit, h.hasExit = h.findExitTest()
	for _, block := range h.loop.blocks {
		// A check that only some turns make may be one that the others would fail.
		isRegular := block.dominates(h.loop.latch)
		for i := range block.Instrs {
			switch in := &block.Instrs[i]; {
			case in.Op == ir.Load || in.Op == ir.Store:
				h.hoistBoundsCheck(block, in, isRegular)
			case in.Op == ir.Trap && (isRegular || h.isInvariant(in.A)) && h.hoistTest(block, in.A, in.Cond.Negated(), in.B):
				h.edit("hoisted trap", func() { h.remove(in) })
			case in.Op == ir.Select && in.Cond == ir.Below && isRegular && h.hoistTest(block, in.A, in.Cond, in.B):
				h.edit("hoisted selection", func() { h.Program.Decide(in, true) })
			}
		}
		if passed, cond, isGuard := block.asGuard(); isGuard && h.hoistTest(block, block.Exit.A, cond, block.Exit.B) {
			h.edit("hoisted guard", func() { block.keepOnly(passed) })
		}
	}
}

// asGuard returns where a branch with a rare side usually leads, and the condition for that.
func (b *Block) asGuard() (passed *Block, cond ir.Cond, isGuard bool) {
	if b.Exit.Kind != ir.Branch || b.Succs[0].IsRare == b.Succs[1].IsRare {
		return nil, 0, false
	}
	if b.Succs[0].IsRare {
		return b.Succs[1], b.Exit.Cond.Negated(), true
	}
	return b.Succs[0], b.Exit.Cond, true
}

// assumeNoServices hoists the guards of the services that write memory, if each is invariant as long as none
// of those services runs. The loop's loads then need not be repeated after them.
func (h *hoister) assumeNoServices() {
	services := h.writes.services
	h.writes.services = nil
	if slices.ContainsFunc(services, func(in ir.Instr) bool { return in.C == ir.None || !h.isInvariant(in.C) }) {
		h.writes.services = services
		clear(h.invariant)
		return
	}
	for _, block := range h.loop.blocks {
		for i := range block.Instrs {
			if in := &block.Instrs[i]; h.writesAnything(in) {
				h.require(h.first(in.C), ir.Equal, h.Program.Const(0))
				h.edit("hoisted service", func() { h.remove(in) })
			}
		}
	}
}

// hoistTest requires what makes a cond b hold in every turn, and reports whether it could.
func (h *hoister) hoistTest(block *Block, a ir.Operand, cond ir.Cond, b ir.Operand) bool {
	if !h.isInvariant(b) {
		return false
	}
	if h.isInvariant(a) {
		h.require(h.first(a), cond, h.first(b))
		return true
	}
	v, isLinear := h.linearOf(a)
	least, isConst := h.Program.ConstValue(b)
	switch {
	case !isLinear:
		return false
	case cond == ir.Below && h.hasLast(v, block):
		low, high := h.extremes(a, v, block)
		h.require(low, ir.GreaterEqual, h.Program.Const(0))
		h.require(h.first(b), ir.GreaterEqual, h.Program.Const(0))
		h.require(high, ir.Below, h.first(b))
	case cond != ir.GreaterEqual || !isConst || least < 0:
		return false
	case h.hasLast(v, block):
		low, high := h.extremes(a, v, block)
		h.require(low, ir.GreaterEqual, b)
		h.require(high, ir.GreaterEqual, b) // It has not wrapped.
	case v.isCounted() && v.slope() > 0:
		h.require(h.first(a), ir.GreaterEqual, b)
		h.require(h.first(a), ir.Less, h.Program.Const(maxSmall))
	default:
		return false
	}
	return true
}

func (h *hoister) hoistBoundsCheck(block *Block, access *ir.Instr, isRegular bool) {
	address := func(base ir.Operand) ir.Operand { return h.binary(ir.Add, base, h.Program.Const(int64(access.Offset))) }
	extent := func() ir.Operand { return h.compute(ir.Instr{Op: ir.Extent, Ref: access.Ref}) }
	v, isLinear := h.linearOf(access.A)
	switch {
	case h.Program.Memories[access.Ref].Sparse != nil || !isRegular && !h.hasExit:
		return
	case h.isInvariant(access.A):
		h.require(address(h.first(access.A)), ir.Below, extent())
	case !isLinear:
		return
	case h.hasLast(v, block):
		low, high := h.extremes(access.A, v, block)
		h.require(address(low), ir.GreaterEqual, h.Program.Const(0))
		h.require(address(high), ir.Below, extent())
	case v.isCounted() && v.slope() < 0 && access.Offset == 0 && h.isGuardedNatural(access.A, block):
		h.require(h.first(access.A), ir.Below, extent())
	default:
		return
	}
	h.edit("hoisted bounds check", func() { access.Op = unchecked(access.Op) })
}

// isCounted reports whether the value moves so slowly that it cannot wrap; see interval.
func (v linear) isCounted() bool { return v.stride == ir.None && magnitude(v.slope()) <= maxStep }

// isGuardedNatural reports whether a guard in the loop keeps a value from being negative in a block.
func (h *hoister) isGuardedNatural(value ir.Operand, block *Block) bool {
	guarded := h.defs.decompose(h.Program, value)
	return slices.ContainsFunc(h.loop.blocks, func(guard *Block) bool {
		passed, cond, isGuard := guard.asGuard()
		least, isConst := h.Program.ConstValue(guard.Exit.B)
		tested := h.defs.decompose(h.Program, guard.Exit.A)
		return isGuard && cond == ir.GreaterEqual && isConst && least >= 0 && passed.dominates(block) &&
			tested.root == guarded.root && between(0, maxStep).contains(guarded.offset-tested.offset)
	})
}
