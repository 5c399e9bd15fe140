package simplify

// This file proves by induction that a path repeats, and for how many turns. It takes finite differences: a
// value that no turn changes is an invariant, and one whose difference is an invariant is an induction
// variable. A test of an invariant becomes a guard, and a test of an induction variable a bound:
//
//	if c0 ≠ 0, c1 ≠ 1, c4 = 0:    c0, c1, c2 = c0 - 1, c1 - 1, c2 + 1
//
// becomes
//
//	if c4 = 0:    n = min(c0, c1 - 1); c0, c1, c2 = c0 - n, c1 - n, c2 + n

import "slices"

// Bounds on a summary, beyond which it costs more than it is likely to save.
const (
	maxGuards = 16
	maxBounds = 6
	maxSlack  = 32
)

// induction is one attempt at a proof. It rewrites its path.
type induction struct {
	Memory
	path
	summary Summary
	pinned  Effect // the cells that every turn finds at one value, by a guard
	failed  bool   // a step of the proof did not hold, and what the later ones compute is void
}

// prove reports whether the path repeats. The summary then holds how.
func (p *induction) prove() bool {
	p.effect = p.effect.pruned()
	for !p.failed && p.pinOne() {
	}
	for i := 0; i < len(p.conditions) && !p.failed; i++ {
		p.classify(p.conditions[i])
	}
	for i := 0; i < len(p.minimums) && !p.failed; i++ {
		p.sustain(p.minimums[i])
	}
	for i := 0; i < len(p.effect) && !p.failed; i++ {
		p.solve(p.effect[i])
	}
	return !p.failed && len(p.summary.Guards)+len(p.summary.Minimums) <= maxGuards
}

func (p *induction) require(holds bool) { p.failed = p.failed || !holds }

// after returns what a value amounts to after an effect.
func (p *induction) after(effect Effect, value Sum) Sum {
	if !effect.changes(&value) {
		return value
	}
	result, fits := p.substitute(&value, effect.valueOf)
	p.require(fits)
	return result
}

func (p *induction) minus(x, y Sum) Sum {
	p.require(p.addMultiple(&x, minusOne, &y))
	return x
}

// difference returns by how much a turn changes a value.
func (p *induction) difference(value Sum) Sum { return p.minus(p.after(p.effect, value), value) }

func (p *induction) isInvariant(value Sum) bool {
	change := p.difference(value)
	return change.Is(0)
}

// pinOne looks for a cell that a turn reads, and then sets to an invariant. If the first turn finds that value
// there, so do all. PinOne makes this a guard, and puts the value for the cell.
func (p *induction) pinOne() bool {
	i := slices.IndexFunc(p.effect, func(a Assignment) bool {
		return !p.effect.changes(&a.Value) && a.Value.count < maxTerms && p.reads(a.Cell)
	})
	if i < 0 {
		return false
	}
	pin := Effect{p.effect[i]}
	p.guard(p.equality(pin[0].Cell, pin[0].Value))
	p.pinned = append(p.pinned, pin[0])
	p.effect = slices.Delete(p.effect, i, i+1)
	for i := range p.effect {
		p.effect[i].Value = p.after(pin, p.effect[i].Value)
	}
	p.effect = p.effect.pruned()
	for i := range p.conditions {
		p.conditions[i].Value = p.after(pin, p.conditions[i].Value)
	}
	for i := range p.minimums {
		p.minimums[i] = p.boundAfter(pin, p.minimums[i])
	}
	return true
}

func (p *induction) boundAfter(effect Effect, bound Bound) Bound {
	return Bound{Distance: p.after(effect, bound.Distance), Stride: p.after(effect, bound.Stride), Slack: bound.Slack}
}

// sustain makes a guard or a bound of a minimum. Either a turn leaves its distance alone, or it takes away the
// stride, or a little less.
func (p *induction) sustain(minimum Bound) {
	p.require(p.isInvariant(minimum.Stride) && !minimum.Stride.Is(0))
	loss := p.minus(Sum{}, p.difference(minimum.Distance))
	if loss.Is(0) {
		p.summary.Minimums = append(p.summary.Minimums, minimum)
		return
	}
	spare := p.minus(minimum.Stride, loss)
	p.require(spare.IsConstant() && spare.Constant <= maxSlack)
	p.bound(Bound{Distance: minimum.Distance, Stride: loss, Slack: minimum.Slack + spare.Constant})
}

// classify makes a guard or a bound of a condition.
func (p *induction) classify(condition Condition) {
	if condition.Value.IsConstant() {
		p.require(condition.IsZero == condition.Value.Is(0))
		return
	}
	step := p.difference(condition.Value)
	switch {
	case step.Is(0):
		p.guard(condition)
	case condition.IsZero || !p.isInvariant(step):
		p.failed = true
	case step.IsConstant() && step.Constant%2 == 1:
		// An odd step passes every value once, so it is known when it comes to zero.
		p.bound(Bound{Distance: p.scaled(&condition.Value, inverse(-step.Constant)), Stride: Sum{Constant: 1}})
	case p.looksNegative(&step):
		// Any other step may miss zero. It is safe until it would wrap around.
		p.bound(Bound{Distance: condition.Value, Stride: p.scaled(&step, minusOne)})
	default:
		p.bound(Bound{Distance: p.scaled(&condition.Value, minusOne), Stride: step})
	}
}

// looksNegative guesses a sign. A wrong guess only makes for a low bound.
func (p *induction) looksNegative(value *Sum) bool {
	if value.IsConstant() {
		return p.Signed(value.Constant) < 0
	}
	return p.Signed(value.terms[0].Factor) < 0
}

func (p *induction) guard(guard Condition) {
	isSame := func(c Condition) bool { return c.IsZero == guard.IsZero && c.Value.equals(&guard.Value) }
	if !slices.ContainsFunc(p.summary.Guards, isSame) {
		p.summary.Guards = append(p.summary.Guards, guard)
	}
}

func (p *induction) bound(bound Bound) {
	isSame := func(b Bound) bool {
		return b.Distance.equals(&bound.Distance) && b.Stride.equals(&bound.Stride) && b.Slack == bound.Slack
	}
	if !slices.ContainsFunc(p.summary.Bounds, isSame) {
		p.summary.Bounds = append(p.summary.Bounds, bound)
	}
}

// merged makes one bound of those whose distances differ by little, as when a turn adds 1 to a cell ten
// times and tests for a carry each time.
func (m Memory) merged(bounds []Bound) (merged []Bound) {
	for _, bound := range bounds {
		i := slices.IndexFunc(merged, func(near Bound) bool {
			gap := m.Signed(near.Distance.Constant - bound.Distance.Constant)
			return near.Distance.hasTermsOf(&bound.Distance) && near.Stride.equals(&bound.Stride) && max(gap, -gap) <= maxSlack
		})
		if i < 0 {
			merged = append(merged, bound)
			continue
		}
		higher, lower := merged[i], bound
		if m.Signed(higher.Distance.Constant-lower.Distance.Constant) < 0 {
			higher, lower = lower, higher
		}
		higher.Slack = max(higher.Slack, lower.Slack+m.Wrap(higher.Distance.Constant-lower.Distance.Constant))
		merged[i] = higher
	}
	return merged
}

// solve finds what a cell holds after any number of turns.
func (p *induction) solve(assignment Assignment) {
	recurrence := Recurrence{Cell: assignment.Cell, Start: cellValue(assignment.Cell)}
	if !p.reads(assignment.Cell) {
		// Only the last turn counts. Start is what the turn before the first would have assigned.
		recurrence.Start, recurrence.Overwrites = p.minus(assignment.Value, p.difference(assignment.Value)), true
	}
	recurrence.Step = p.difference(recurrence.Start)
	recurrence.Growth = p.difference(recurrence.Step)
	if recurrence.Overwrites {
		p.require(recurrence.Growth.Is(0) && p.isInvariant(p.difference(assignment.Value)))
	}
	p.require(p.isInvariant(recurrence.Growth))
	p.summary.Recurrences = append(p.summary.Recurrences, recurrence)
}
