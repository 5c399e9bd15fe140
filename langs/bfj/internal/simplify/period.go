package simplify

// This file proves division. There one path repeats until a bound runs out, and then another winds that bound
// up again. The two together are a period, which is a path in its own right, so induction applies once more:
//
//	n = min(c0, c1 - 1); c0, c1, c2 = c0 - n, c1 - n, c2 + n
//	if c0 ≠ 0, c1 = 1:   c0, c1, c2, c3 = c0 - 1, c2 + 1, 0, c3 + 1
//
// have the period
//
//	if c0 ≥ c1:          c0, c1, c2, c3 = c0 - c1, c1 + c2, 0, c3 + 1
//
// which becomes
//
//	if c2 = 0:           n = c0 / c1; c0, c3 = c0 - n×c1, c3 + n

import "slices"

// maxPeriodBounds allows for a dividend, its copy, a divisor and a remainder.
const maxPeriodBounds = 4

// mayBePeriodic reports whether a proved run has a bound to wind up and one to end the loop, all of them exact.
func (p *induction) mayBePeriodic() bool {
	bounds := p.summary.Bounds
	return 2 <= len(bounds) && len(bounds) <= maxPeriodBounds && !slices.ContainsFunc(bounds, func(b Bound) bool { return !b.Stride.Is(1) })
}

// provePeriod summarises the periods that consist of a proved run, for as many turns as one of its bounds
// allows, and one turn on another path.
func provePeriod(run *induction, limit int, reset *path) (Summary, bool) {
	p := induction{Memory: run.Memory}
	turns := run.summary.Bounds[limit].Distance
	others := slices.Delete(slices.Clone(run.summary.Bounds), limit, limit+1)
	p.repeat(run, turns, reset)
	if p.failed {
		return Summary{}, false
	}
	p.conditions = slices.Clone(run.summary.Guards)
	p.continueWith(reset, turns, others)
	if p.failed || !p.prove() {
		return Summary{}, false
	}

	// Each other bound must outlast each period. Either it is wound up too, or it loses one for each turn.
	length := p.after(p.pinned, turns)
	length.Constant = p.Wrap(length.Constant + 1)
	p.require(p.isInvariant(length) && !length.Is(0))
	for _, other := range others {
		distance := p.after(p.pinned, other.Distance)
		loss := p.minus(Sum{}, p.difference(distance))
		if bound := (Bound{Distance: distance, Stride: length}); loss.Is(0) {
			p.summary.Headroom = append(p.summary.Headroom, bound)
		} else {
			p.require(loss.equals(&length))
			p.bound(bound)
		}
	}
	return p.summary, !p.failed && len(p.summary.Bounds) > 0
}

// repeat makes the effect that of some turns of a run, which may be none, before a reset.
func (p *induction) repeat(run *induction, turns Sum, reset *path) {
	p.effect = slices.Clone(run.pinned)
	for _, recurrence := range run.summary.Recurrences {
		if recurrence.Overwrites {
			p.require(!reset.reads(recurrence.Cell) && reset.effect.find(recurrence.Cell) != nil)
			continue
		}
		value := recurrence.Start
		p.require(recurrence.Growth.Is(0) && p.addProduct(&value, 1, &turns, &recurrence.Step))
		p.effect.set(recurrence.Cell, value)
	}
}

// continueWith appends the reset to the path. It leaves out the tests that one of the other bounds has not
// run out, since a whole period is counted only if each outlasts the run.
func (p *induction) continueWith(reset *path, turns Sum, others []Bound) {
	for _, condition := range reset.conditions {
		condition.Value = p.after(p.effect, condition.Value)
		negated := p.scaled(&condition.Value, minusOne)
		isImplied := slices.ContainsFunc(others, func(other Bound) bool {
			left := p.minus(other.Distance, turns)
			return left.equals(&condition.Value) || left.equals(&negated)
		})
		switch {
		case condition.Value.IsConstant():
			p.classify(condition)
		case isImplied:
			p.require(!condition.IsZero)
		default:
			p.conditions = append(p.conditions, condition)
		}
		if p.failed {
			return
		}
	}
	p.require(p.compose(&p.effect, reset.effect, 0, func(cell int32) Sum { return p.effect.valueOf(cell) }))
}
