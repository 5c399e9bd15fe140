package opt

import (
	"math"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Bounds on Floors.
const (
	maxCounters = 2
	maxLowered  = 4 // how often a block's floor may sink before it counts as unknown

	// maxCounterStep keeps a counter from wrapping in any run that can be waited for.
	maxCounterStep = 1 << 8
)

// Floors removes the traps that test whether a counter is too low, where it cannot be. A counter is a
// variable that is only ever set to a small constant or changed by one, such as the depth of a stack.
func Floors(p *ir.Program) {
	counters := findCounters(p)
	if len(counters) == 0 {
		return
	}
	dropUnreachable(p)
	for _, counter := range counters {
		f := floorFinder{program: p, counter: counter}
		f.findGains()
		for id, floor := range f.findFloors() {
			block := p.Blocks[id]
			block.Instrs = slices.DeleteFunc(block.Instrs, func(in ir.Instr) bool {
				least, isTest := f.demanded(&in)
				isNeedless := isTest && floor >= least
				floor = f.after(&in, floor)
				return isNeedless
			})
		}
	}
}

func findCounters(p *ir.Program) []ir.Operand {
	var tested []ir.Operand
	isWild := make([]bool, len(p.Variables))
	for _, block := range p.Blocks {
		for i := range block.Instrs {
			in := &block.Instrs[i]
			if in.Dst.Kind() == ir.Variable && !countsOrSets(p, in) {
				isWild[in.Dst.Index()] = true
			}
			if in.Op == ir.Trap && in.Cond == ir.Less && in.A.Kind() == ir.Variable && len(tested) < maxCounters && !slices.Contains(tested, in.A) {
				tested = append(tested, in.A)
			}
		}
	}
	return slices.DeleteFunc(tested, func(variable ir.Operand) bool { return isWild[variable.Index()] })
}

func countsOrSets(p *ir.Program, in *ir.Instr) bool {
	if value, isConst := p.ConstValue(in.A); in.Op == ir.Move {
		return isConst && value == int64(int32(value))
	}
	step, isConst := p.ConstValue(in.B)
	return in.Op == ir.Add && in.A == in.Dst && isConst && -maxCounterStep <= step && step <= maxCounterStep
}

// floor is a lower bound. Both analyses start from unreached and only sink.
type floor int64

const (
	unreached floor = math.MaxInt64
	unknown   floor = math.MinInt64
)

func (f floor) plus(g floor) floor {
	switch {
	case f == unreached || g == unreached:
		return unreached
	case f == unknown || g == unknown || max(f, g, -f, -g) > math.MaxInt32:
		return unknown
	}
	return f + g
}

// sinking is a floor for each block, and the blocks whose floors have sunk since they were last seen.
type sinking struct {
	floors  []floor
	lowered []int
	pending []*ir.Block
}

func newSinking(p *ir.Program) *sinking {
	return &sinking{floors: slices.Repeat([]floor{unreached}, len(p.Blocks)), lowered: make([]int, len(p.Blocks))}
}

func (s *sinking) lower(block *ir.Block, to floor) {
	if to < s.floors[block.ID] {
		if s.lowered[block.ID]++; s.lowered[block.ID] > maxLowered {
			to = unknown
		}
		s.floors[block.ID], s.pending = to, append(s.pending, block)
	}
}

func (s *sinking) settle(visit func(*ir.Block, floor)) []floor {
	for ; len(s.pending) > 0; s.pending = s.pending[1:] {
		visit(s.pending[0], s.floors[s.pending[0].ID])
	}
	return s.floors
}

type floorFinder struct {
	program *ir.Program
	counter ir.Operand
	gains   []floor // by block ID: the least that the counter gains from there to the end of the routine
}

// demanded returns the least value that passes a trap, if the instruction is one that tests the counter.
func (f *floorFinder) demanded(in *ir.Instr) (floor, bool) {
	least, isConst := f.program.ConstValue(in.B)
	return floor(least), in.Op == ir.Trap && in.Cond == ir.Less && in.A == f.counter && isConst && least == int64(int32(least))
}

func (f *floorFinder) after(in *ir.Instr, before floor) floor {
	if least, isTest := f.demanded(in); isTest {
		return max(before, least)
	}
	if in.Dst != f.counter {
		return before
	}
	if value, _ := f.program.ConstValue(in.A); in.Op == ir.Move {
		return floor(value)
	}
	step, _ := f.program.ConstValue(in.B)
	return before.plus(floor(step))
}

func (f *floorFinder) gainWithin(block *ir.Block) (gain floor) {
	for i := range block.Instrs {
		if in := &block.Instrs[i]; in.Dst == f.counter && in.Op == ir.Move {
			return unknown
		} else if in.Dst == f.counter {
			gain = f.after(in, gain)
		}
	}
	return gain
}

func (f *floorFinder) findGains() {
	s, within := newSinking(f.program), make([]floor, len(f.program.Blocks))
	for _, block := range f.program.Blocks {
		if within[block.ID] = f.gainWithin(block); block.Exit.Kind == ir.Return {
			s.lower(block, within[block.ID])
		}
	}
	entries := predecessors(f.program)
	f.gains = s.settle(func(block *ir.Block, gain floor) {
		for _, earlier := range entries[block.ID] {
			rest := gain
			if exit := &earlier.Exit; exit.Kind == ir.Call {
				rest = s.floors[exit.To.ID].plus(s.floors[exit.Next.ID])
			}
			s.lower(earlier, within[earlier.ID].plus(rest))
		}
	})
}

// findFloors returns, by block ID, the least value that the counter has on entry.
func (f *floorFinder) findFloors() []floor {
	s := newSinking(f.program)
	s.lower(f.program.Blocks[0], unknown)
	return s.settle(func(block *ir.Block, least floor) {
		for i := range block.Instrs {
			least = f.after(&block.Instrs[i], least)
		}
		if exit := &block.Exit; exit.Kind == ir.Call {
			s.lower(exit.To, least)
			s.lower(exit.Next, least.plus(f.gains[exit.To.ID]))
			return
		}
		for successor := range block.Exit.Successors() {
			s.lower(successor, least)
		}
	})
}
