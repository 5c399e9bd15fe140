package simplify

// This file finds scans, the loops that only look for a cell, and the loops that are made of them. A scan for a
// value other than zero is written as one that changes each cell and changes it back:
//
//	+[-<+]-    becomes    while c0 ≠ -1 { move -1 }
//
// A program has no other way to reach an element of an array, so it moves a number there one unit at a time. Such
// a loop makes a [RoundTrip]: once a turn has come back to the cell where it began, the others go the same way.
//
//	[->[>>]>+<<<[<<]>]    becomes    while c0 { turn; if it came back { far cell, c0 = far cell + c0, 0 } }

import "slices"

// Bounds on a round trip. Each pair of its cells may need a guard.
const (
	maxTripScans = 6
	maxTripCells = 5
)

// IsScan reports whether a node is a loop that only moves the pointer.
func (n *Node) IsScan() bool { return n.Kind == Loop && len(n.Body.Nodes) == 0 && n.Body.Shift != 0 }

// IsWalk reports whether a node is a loop of straight code that changes cells and moves the pointer.
func (n *Node) IsWalk() bool {
	return n.Kind == Loop && len(n.Body.Nodes) > 0 && n.Body.Shift != 0 && isStraight(n.Body.Nodes)
}

func isStraight(nodes []Node) bool {
	return !slices.ContainsFunc(nodes, func(node Node) bool { return node.Kind != Update })
}

// applySentinelScan appends a body that adds a constant to its cell and takes it from the next as a scan.
func (b *builder) applySentinelScan(body *builder) bool {
	if body.here == 0 || len(body.nodes) != 1 || len(body.nodes[0].Effect) != 2 {
		return false
	}
	effect := body.nodes[0].Effect
	sentinel, leaves := effect.increment(0)
	taken, arrives := effect.increment(body.here)
	if !leaves || !arrives || b.Wrap(sentinel+taken) != 0 {
		return false
	}
	b.add(sentinel)
	b.flush()
	b.append(Node{Kind: Loop, Constant: sentinel, Body: &Sequence{Shift: body.here}})
	b.hasMovingLoop = true
	b.overwriteAll()
	b.known.learn(b.here, sentinel)
	b.add(taken)
	return true
}

// increment returns the constant that the effect adds to a cell, if that is what it does to it.
func (e Effect) increment(cell int32) (uint32, bool) {
	value := e.valueOf(cell)
	step, accumulates := value.Without(cell)
	return step.Constant, accumulates && step.IsConstant() && step.Constant != 0
}

// roundTrip returns that of a flushed body, or nil. The body must consist of scans both ways and of increments.
func (b *builder) roundTrip() *RoundTrip {
	var scans []*Node
	var period int32
	var goesUp, goesDown bool
	for i := range b.nodes {
		switch node := &b.nodes[i]; {
		case node.IsScan() && len(scans) < maxTripScans:
			scans, period = append(scans, node), gcd(period, node.Body.Shift)
			goesUp, goesDown = goesUp || node.Body.Shift > 0, goesDown || node.Body.Shift < 0
		case node.Kind != Update:
			return nil
		}
	}
	if !goesUp || !goesDown || b.Ring > 0 {
		return nil
	}
	trip := &RoundTrip{Period: period}
	isSimple := b.collectIncrements(trip, scans)
	if !isSimple {
		return nil
	}
	counter := slices.IndexFunc(trip.Increments, func(i Increment) bool { return i.Leg == 0 && i.Cell == 0 })
	if counter < 0 {
		return nil
	}
	trip.Increments[0], trip.Increments[counter] = trip.Increments[counter], trip.Increments[0]
	return trip
}

// collectIncrements fills in a round trip. It reports false if the body does more than add odd constants to a few
// distinct cells, or changes one on which a scan has stopped.
func (b *builder) collectIncrements(trip *RoundTrip, scans []*Node) bool {
	leg := 0
	for i := range b.nodes {
		if b.nodes[i].IsScan() {
			leg++
		}
		for _, assignment := range b.nodes[i].Effect {
			step, isIncrement := b.nodes[i].Effect.increment(assignment.Cell)
			if !isIncrement || step%2 == 0 || len(trip.Increments) == maxTripCells {
				return false
			}
			added := Increment{Leg: leg, Cell: assignment.Cell, Step: step, Inverse: inverse(step)}
			for _, scan := range scans {
				if (added.Cell-scan.Cell)%trip.Period == 0 && !slices.Contains(added.Avoids, scan.Constant) {
					added.Avoids = append(added.Avoids, scan.Constant)
				}
			}
			isStop := leg > 0 && added.Cell == scans[leg-1].Cell
			if leg == len(scans) {
				added.Leg, added.Cell = 0, added.Cell-b.here // The last leg ends where the first begins.
			}
			if isStop || slices.ContainsFunc(trip.Increments, func(i Increment) bool { return i.Leg == added.Leg && i.Cell == added.Cell }) {
				return false
			}
			trip.Increments = append(trip.Increments, added)
		}
	}
	return b.here%trip.Period == 0 // Or else no turn comes back.
}

func gcd(a, b int32) int32 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}
