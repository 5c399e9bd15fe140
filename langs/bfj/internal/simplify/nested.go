package simplify

// This file leads a path through an inner loop by that loop's summary, on condition that the summary makes all
// its turns. That is how division by repeated subtraction is proved. Its inner loop has the summary
//
//	n = min(c1, c0);    c0, c1 = c0 - n, c1 - n
//
// so the outer one, which first copies c2 to c1, has the path
//
//	if c0 ≥ c2 > 0:     c0, c3 = c0 - c2, c3 + 1

import "slices"

// finishingRun returns the summary that the route takes to end the loop at a cell, if any, and the index of the
// bound that then runs out.
func (e *executor) finishingRun(node *Node, cell int32) (summary *Summary, bound int) {
	if value := e.effect.valueOf(cell); value.IsConstant() {
		return nil, 0
	}
	isRefuted := func(guard Condition) bool { return e.refutes(guard, cell) }
	for i := 0; i < len(node.Body.Summaries) && e.forks < maxForks; i++ {
		summary = &node.Body.Summaries[i]
		bound = slices.IndexFunc(summary.Bounds, countsOwnCell)
		if bound < 0 || !isLinear(summary) || slices.ContainsFunc(summary.Guards, isRefuted) {
			continue
		}
		isTaken := e.choose()
		if isTaken {
			return summary, bound
		}
	}
	return nil, 0
}

// countsOwnCell reports whether a bound runs out just when the loop ends.
func countsOwnCell(b Bound) bool {
	term := b.Distance.terms[0]
	return b.Slack == 0 && b.Distance.Constant == 0 && b.Distance.count == 1 && term.Cell == 0 && term.Times == NoCell && term.Factor%2 == 1
}

func isLinear(s *Summary) bool {
	return len(s.Minimums) == 0 &&
		!slices.ContainsFunc(s.Bounds, func(b Bound) bool { return !b.Stride.Is(1) }) &&
		!slices.ContainsFunc(s.Recurrences, func(r Recurrence) bool { return !r.Growth.Is(0) })
}

// refutes reports whether a guard of the loop at base is known to fail, or too long to be tested.
func (e *executor) refutes(guard Condition, base int32) bool {
	value, fits := e.evaluate(&guard.Value, base)
	if !fits {
		return true
	}
	isZero, isDecided := e.decideValue(value)
	return isDecided && isZero != guard.IsZero
}

// evaluate returns what a sum of the loop at base amounts to, in terms of the cells before the path.
func (e *executor) evaluate(sum *Sum, base int32) (value Sum, fits bool) {
	e.touchAll(sum, base)
	return e.substitute(sum, func(offset int32) Sum { return e.effect.valueOf(e.Cell(base + offset)) })
}

// finish makes all the turns of the loop at base, whose cell is not zero. It reports whether the sums fit.
func (e *executor) finish(summary *Summary, bound int, base int32) bool {
	for _, guard := range summary.Guards {
		value, _ := e.evaluate(&guard.Value, base) // It fitted for finishingRun.
		e.conditions = append(e.conditions, Condition{Value: value, IsZero: guard.IsZero})
	}
	turns := &summary.Bounds[bound].Distance
	count, fits := e.evaluate(turns, base)
	for i, other := range summary.Bounds {
		if i != bound {
			distance, distanceFits := e.evaluate(&other.Distance, base)
			e.minimums = append(e.minimums, Bound{Distance: distance, Stride: count, Slack: other.Slack})
			fits = fits && distanceFits
		}
	}
	effect := make(Effect, len(summary.Recurrences))
	for i, recurrence := range summary.Recurrences {
		effect[i] = Assignment{Cell: recurrence.Cell, Value: recurrence.Start}
		fits = fits && e.addProduct(&effect[i].Value, 1, turns, &recurrence.Step)
	}
	fits = fits && e.update(effect, base)
	e.visits += len(effect)
	left := e.effect.valueOf(base)
	return fits && left.Is(0)
}
