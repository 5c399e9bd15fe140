package simplify

// This file proves division. There one path repeats until a bound runs out, and then another resets that
// bound. The two together are a period, which is a path in its own right, so induction applies once more:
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

// mayBePeriodic reports whether a proved run has a bound to be reset and one to end the loop, all of them exact.
func (p *induction) mayBePeriodic() bool {
	bounds := p.summary.Bounds
	isInexact := func(b Bound) bool { return !b.Stride.Is(1) || b.Slack > 0 }
	return 2 <= len(bounds) && len(bounds) <= maxPeriodBounds && len(p.summary.Minimums) == 0 && !slices.ContainsFunc(bounds, isInexact)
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
	length := turns
	length.Constant = p.Wrap(length.Constant + 1)
	for _, other := range others {
		p.minimums = append(p.minimums, Bound{Distance: other.Distance, Stride: length}) // It outlasts the run.
	}
	p.continueWith(reset, turns, others)
	isProved := !p.failed && p.prove() && len(p.summary.Bounds) > 0
	return p.summary, isProved
}

// provePair summarises the periods that consist of one turn on each of two paths, as when a turn flips a flag.
func provePair(memory Memory, first, second *path) (Summary, bool) {
	p := induction{Memory: memory, path: first.clone()}
	p.continueWith(second, Sum{}, nil)
	repeats := !p.failed && p.prove()
	p.summary.Bounds = p.merged(p.summary.Bounds)
	return p.summary, repeats && 0 < len(p.summary.Bounds) && len(p.summary.Bounds) <= maxBounds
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
	for _, minimum := range reset.minimums {
		p.minimums = append(p.minimums, p.boundAfter(p.effect, minimum))
	}
	p.require(p.compose(&p.effect, reset.effect, 0, func(cell int32) Sum { return p.effect.valueOf(cell) }))
}
