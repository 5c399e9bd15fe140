package opt

import (
	"math"
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Stack-depth analysis removes the traps that test whether a counter is too low, where it cannot be. A
// counter is a variable that is only ever set to a small number or changed by one, such as the depth of a
// stack. Unlike range analysis, this pass follows calls: it first finds the least that each routine adds.
//
//	depth = 1; call push_one; trap if depth < 2   =>   depth = 1; call push_one

// Bounds on the analysis.
const (
	maxCounters = 2
	maxLowered  = 4 // how often a block's bound may be lowered before it is widened to unknown

	// maxCounterStep keeps a counter from wrapping in any run that can be waited for.
	maxCounterStep = 1 << 8
)

func removeUnderflowChecks(p *ir.Program) {
	for _, counter := range findCounters(p) {
		s := depthSolver{program: p, counter: counter}
		s.findGains()
		for id, least := range s.findDepths() {
			block := p.Blocks[id]
			block.Instrs = slices.DeleteFunc(block.Instrs, func(in ir.Instr) bool {
				needed, isCheck := s.neededBy(&in)
				isRedundant := isCheck && least >= needed
				least = s.after(&in, least)
				return isRedundant
			})
		}
	}
}

func findCounters(p *ir.Program) []ir.Operand {
	var tested []ir.Operand
	isArbitrary := make([]bool, len(p.Variables))
	for _, block := range p.Blocks {
		for i := range block.Instrs {
			in := &block.Instrs[i]
			if in.Dst.Kind() == ir.Variable && !countsOrSets(p, in) {
				isArbitrary[in.Dst.Index()] = true
			}
			if in.Op == ir.Trap && in.Cond == ir.Less && in.A.Kind() == ir.Variable && len(tested) < maxCounters && !slices.Contains(tested, in.A) {
				tested = append(tested, in.A)
			}
		}
	}
	return slices.DeleteFunc(tested, func(variable ir.Operand) bool { return isArbitrary[variable.Index()] })
}

func countsOrSets(p *ir.Program, in *ir.Instr) bool {
	switch in.Op {
	case ir.Move:
		value, isConst := p.ConstValue(in.A)
		return isConst && value == int64(int32(value))
	case ir.Wrap:
		return in.Type == ir.U32
	}
	step, isConst := p.ConstValue(in.B)
	return in.Op == ir.Add && in.A == in.Dst && isConst && -maxCounterStep <= step && step <= maxCounterStep
}

// lowerBound is an element of the lattice. Both analyses start from unreached, and only descend.
type lowerBound int64

const (
	unreached lowerBound = math.MaxInt64
	unknown   lowerBound = math.MinInt64
)

func (a lowerBound) plus(b lowerBound) lowerBound {
	switch {
	case a == unreached || b == unreached:
		return unreached
	case a == unknown || b == unknown || max(a, b, -a, -b) > math.MaxInt32:
		return unknown
	}
	return a + b
}

// boundWorklist holds a bound for each block, and the blocks whose bounds have changed since their last visit.
type boundWorklist struct {
	bounds  []lowerBound
	lowered []uint8
	pending []*ir.Block
}

func newBoundWorklist(p *ir.Program) *boundWorklist {
	return &boundWorklist{bounds: slices.Repeat([]lowerBound{unreached}, len(p.Blocks)), lowered: make([]uint8, len(p.Blocks))}
}

func (w *boundWorklist) lower(block *ir.Block, to lowerBound) {
	if to >= w.bounds[block.ID] {
		return
	}
	w.lowered[block.ID]++
	if w.lowered[block.ID] > maxLowered {
		to = unknown
	}
	w.bounds[block.ID], w.pending = to, append(w.pending, block)
}

// solve visits blocks until no bound changes, and returns the bounds by block ID.
func (w *boundWorklist) solve(visit func(*ir.Block, lowerBound)) []lowerBound {
	for ; len(w.pending) > 0; w.pending = w.pending[1:] {
		visit(w.pending[0], w.bounds[w.pending[0].ID])
	}
	return w.bounds
}

// depthSolver finds the least value of one counter on entry to each block, so that underflow checks can go.
type depthSolver struct {
	program *ir.Program
	counter ir.Operand
	gains   []lowerBound // by block ID: the least that the counter gains from there to the end of the routine
}

// neededBy returns the least value that passes a trap, if the instruction is one that tests the counter.
func (s *depthSolver) neededBy(in *ir.Instr) (lowerBound, bool) {
	least, isConst := s.program.ConstValue(in.B)
	return lowerBound(least), in.Op == ir.Trap && in.Cond == ir.Less && in.A == s.counter && isConst && least == int64(int32(least))
}

// after is the transfer function.
func (s *depthSolver) after(in *ir.Instr, before lowerBound) lowerBound {
	if needed, isCheck := s.neededBy(in); isCheck {
		return max(before, needed)
	}
	switch {
	case in.Dst != s.counter:
		return before
	case in.Op == ir.Wrap:
		return 0
	case in.Op == ir.Move:
		value, _ := s.program.ConstValue(in.A)
		return lowerBound(value)
	}
	step, _ := s.program.ConstValue(in.B)
	return before.plus(lowerBound(step))
}

func (s *depthSolver) gainWithin(block *ir.Block) (gain lowerBound) {
	for i := range block.Instrs {
		switch in := &block.Instrs[i]; {
		case in.Dst != s.counter:
		case in.Op != ir.Add:
			return unknown
		default:
			gain = s.after(in, gain)
		}
	}
	return gain
}

func (s *depthSolver) findGains() {
	w, within := newBoundWorklist(s.program), make([]lowerBound, len(s.program.Blocks))
	for _, block := range s.program.Blocks {
		within[block.ID] = s.gainWithin(block)
		if block.Exit.Kind == ir.Return {
			w.lower(block, within[block.ID])
		}
	}
	predecessors := flow.FindPredecessors(s.program)
	s.gains = w.solve(func(block *ir.Block, gain lowerBound) {
		for _, earlier := range predecessors.Of(block) {
			rest := gain
			if exit := &earlier.Exit; exit.Kind == ir.Call {
				rest = w.bounds[exit.To.ID].plus(w.bounds[exit.Next.ID])
			}
			w.lower(earlier, within[earlier.ID].plus(rest))
		}
	})
}

// findDepths returns, by block ID, the least value that the counter has on entry.
func (s *depthSolver) findDepths() []lowerBound {
	w := newBoundWorklist(s.program)
	w.lower(s.program.Blocks[0], unknown)
	return w.solve(func(block *ir.Block, least lowerBound) {
		for i := range block.Instrs {
			least = s.after(&block.Instrs[i], least)
		}
		if exit := &block.Exit; exit.Kind == ir.Call {
			w.lower(exit.To, least)
			w.lower(exit.Next, least.plus(s.gains[exit.To.ID]))
			return
		}
		for successor := range block.Exit.Successors() {
			w.lower(successor, least)
		}
	})
}
