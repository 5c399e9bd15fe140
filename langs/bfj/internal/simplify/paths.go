package simplify

// This file finds the paths through one turn of a loop by symbolic execution. On each path the pointer is
// known, even if inner loops move it. The usual division, [->-[>+>>]>[+[-<+>]>+>>]<<<<<], has these two:
//
//	if c0 ≠ 0, c1 ≠ 1, c4 = 0, c5 = 0:    c0, c1, c2     = c0 - 1, c1 - 1, c2 + 1
//	if c0 ≠ 0, c1 = 1, c2 ≠ 0, c5 = 0:    c0, c1, c2, c3 = c0 - 1, c2 + 1, 0, c3 + 1

import (
	"math/bits"
	"slices"
)

// Bounds on one path.
const (
	maxForks     = 32
	maxScanTurns = 4
	maxPathCells = 32
)

// path is one way through a turn: its path condition and its effect, both in terms of the cells before.
type path struct {
	conditions []Condition
	minimums   []Bound // conditions too: each allows a trip count of at least one
	effect     Effect
}

func (p *path) clone() path {
	return path{conditions: slices.Clone(p.conditions), minimums: slices.Clone(p.minimums), effect: slices.Clone(p.effect)}
}

func (p *path) reads(cell int32) bool {
	return p.effect.Reads(cell) ||
		slices.ContainsFunc(p.conditions, func(c Condition) bool { return c.Value.reads(cell) }) ||
		slices.ContainsFunc(p.minimums, func(b Bound) bool { return b.Distance.reads(cell) || b.Stride.reads(cell) })
}

// route names a path. A fork is a test whose outcome does not follow from the earlier ones, and bit i is set
// if the path takes the less likely way at its fork i.
type route uint32

// detours returns the routes that leave this one at a fork after its last choice.
func (r route) detours(forks int) (detours []route) {
	for fork := bits.Len32(uint32(r)); fork < forks; fork++ {
		detours = append(detours, r|1<<fork)
	}
	return detours
}

// executor follows one route at a time.
type executor struct {
	Memory
	path
	scratch      constants // what every turn leaves in some cells, and so the next one finds there
	route        route
	forks        int
	visits       int  // of nodes, on all routes
	hasJustMoved bool // the last test ended a loop that moved the pointer

	isInChain bool // see chains.go
}

// start readies the executor for a flushed body.
func (e *executor) start(body *builder) {
	e.scratch, e.visits = e.scratch[:0], 0
	for _, known := range body.known {
		e.scratch = append(e.scratch, fact{cell: e.Cell(known.cell - body.here), value: known.value}) // The next turn starts there.
	}
}

// follow takes a route through a body, and returns where the pointer ends. The path is then e.path.
func (e *executor) follow(body *Sequence, route route) (end int32, isFollowed bool) {
	e.reset(route)
	e.assume(0, false)
	return e.run(body, 0)
}

func (e *executor) reset(route route) {
	e.path = path{conditions: e.conditions[:0], minimums: e.minimums[:0], effect: e.effect[:0]}
	e.route, e.forks, e.hasJustMoved, e.isInChain = route, 0, false, false
}

// run executes a sequence whose cell 0 is base, and returns where the pointer ends.
func (e *executor) run(sequence *Sequence, base int32) (end int32, isFollowed bool) {
	for i := range sequence.Nodes {
		node := &sequence.Nodes[i]
		e.visits++
		switch node.Kind {
		case Update:
			isFollowed = e.update(node.Effect, base)
		case If, Loop:
			end, isFollowed = e.loop(node, e.Cell(base+node.Cell))
			base = e.Cell(end - node.Cell)
		case Bypass:
			isFollowed = true // The nodes that it skips do the same.
		default:
			isFollowed = false
		}
		if !isFollowed || e.hasLostChain() {
			return 0, false
		}
	}
	return e.Cell(base + sequence.Shift), true
}

func (e *executor) update(effect Effect, base int32) bool {
	for i := range effect {
		e.touchAll(&effect[i].Value, base)
	}
	fits := e.compose(&e.effect, effect, base, func(cell int32) Sum { return e.effect.valueOf(cell) })
	return fits && len(e.effect) <= maxPathCells
}

func (e *executor) touchAll(sum *Sum, base int32) {
	for _, term := range sum.Terms() {
		e.touch(e.Cell(base + term.Cell))
		if term.Times != NoCell {
			e.touch(e.Cell(base + term.Times))
		}
	}
}

// touch comes before a cell is read. It assumes that a scratch cell is as the last turn left it, which keeps
// the sums short and spares forks.
func (e *executor) touch(cell int32) {
	if value, isScratch := e.scratch.of(cell); isScratch && e.effect.find(cell) == nil {
		e.conditions = append(e.conditions, e.equality(cell, Sum{Constant: value}))
		e.effect.set(cell, Sum{Constant: value})
	}
}

// loop unrolls an inner loop or conditional at a cell.
func (e *executor) loop(node *Node, cell int32) (end int32, isFollowed bool) {
	start := cell
	for turns := 0; turns <= maxScanTurns && node.Constant == 0; turns++ {
		isZero, isDecided := e.decide(cell)
		switch value := e.effect.valueOf(cell); {
		case isDecided:
		case e.forks >= maxForks, turns > 0 && cell == start:
			return 0, false // A loop that stays in place counts something, and seldom to the same number.
		case turns == 0:
			isZero = e.fork(cell, e.hasJustMoved)
		case node.IsScan() && !value.isCell(cell):
			isZero = e.fork(cell, false) // A scan passes over the cells that this turn works on.
		default:
			isZero = true // A loop that moves only to skip code lands on a cell that is kept at zero.
			e.assume(cell, isZero)
		}
		e.hasJustMoved = isZero && cell != start
		if isZero {
			return cell, true
		}
		if turns > 0 && !node.IsScan() {
			break
		}
		summary, bound := e.finishingRun(node, cell)
		if summary != nil {
			return cell, e.finish(summary, bound, cell)
		}
		cell, isFollowed = e.run(node.Body, cell)
		if !isFollowed {
			return 0, false
		}
	}
	return 0, false
}

// decide tells whether a cell is zero, if that follows from the path condition.
func (e *executor) decide(cell int32) (isZero, isDecided bool) {
	e.touch(cell)
	return e.decideValue(e.effect.valueOf(cell))
}

func (e *executor) decideValue(value Sum) (isZero, isDecided bool) {
	if value.IsConstant() {
		return value.Constant == 0, true
	}
	for _, tested := range [...]Sum{value, e.scaled(&value, minusOne)} {
		for i := range e.conditions {
			known := &e.conditions[i]
			if !known.Value.hasTermsOf(&tested) {
				continue
			}
			if isSame := known.Value.Constant == tested.Constant; isSame || known.IsZero {
				return isSame && known.IsZero, true
			}
		}
	}
	return false, false
}

// fork takes the route's way at a test. Data is likely not zero, but a cell that is tested right after a
// loop has moved the pointer likely is. In a chain, all but its subject is scratch.
func (e *executor) fork(cell int32, isLikelyZero bool) (isZero bool) {
	if value := e.effect.valueOf(cell); e.isInChain {
		isLikelyZero = !e.isSubject(&value)
	}
	isZero = e.choose() == isLikelyZero
	e.assume(cell, isZero)
	return isZero
}

// choose reports whether the route takes the likely way at its next fork.
func (e *executor) choose() bool {
	e.forks++
	return e.route>>(e.forks-1)&1 == 0
}

// assume adds the outcome of a test to the path condition. If that fixes the value which a cell had before
// the turn, the constant takes its place.
func (e *executor) assume(cell int32, isZero bool) {
	value := e.effect.valueOf(cell)
	e.conditions = append(e.conditions, Condition{Value: value, IsZero: isZero})
	if !isZero {
		return
	}
	if term := value.terms[0]; value.count == 1 && term.Times == NoCell && term.Factor%2 == 1 {
		solution := Effect{{Cell: term.Cell, Value: Sum{Constant: e.Wrap(-value.Constant * inverse(term.Factor))}}}
		e.effect.set(term.Cell, e.effect.valueOf(term.Cell))
		for i := range e.effect {
			if e.effect[i].Value.reads(term.Cell) {
				e.effect[i].Value, _ = e.substitute(&e.effect[i].Value, solution.valueOf) // A constant never lengthens a sum.
			}
		}
		return
	}
	e.effect.set(cell, Sum{})
}

// equality returns the condition that a cell has a value. That has fewer than the most terms.
func (m Memory) equality(cell int32, value Sum) Condition {
	difference := cellValue(cell)
	m.addMultiple(&difference, minusOne, &value)
	return Condition{Value: difference, IsZero: true}
}
