package compile

// This file sums a counted loop where there are checks. Guards make sure that no command of any turn would fail.
// If one would, the plain loop runs instead, and so fails at that very command:
//
//	[->++<]    becomes    if c0 { if 2×c0 ≤ 255 - c1 { c1, c0 = c1 + 2×c0, 0 } else { the plain loop } }

import (
	"slices"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
)

// maxCountedCells keeps the work for each command constant.
const maxCountedCells = 32

// countedLoop is a loop that only adds and moves. Each turn comes back to its cell, and changes that by 1.
type countedLoop struct {
	runs    int          // with the closing bracket
	visited span         // by the pointer
	changes []cellChange // the first is to the loop's own cell
}

// cellChange is what a turn does to a cell.
type cellChange struct {
	cell, total int32
	passed      span // the totals on the way
}

// countedLoop reads the body that starts with these runs, and reports whether its loop is a counted one.
func (c *checked) countedLoop(runs []syntax.Run) (loop countedLoop, isCounted bool) {
	loop.changes = []cellChange{{}}
	here := int32(0)
	for index, run := range runs {
		switch {
		case run.IsMove():
			here += run.Change()
			loop.visited = loop.visited.including(here)
		case run.IsAddition() && len(loop.changes) < maxCountedCells:
			loop.add(c.Cell(here), run.Change())
		default:
			loop.runs = index + 1
			step := loop.changes[0].total
			return loop, run.Symbol == ']' && here == 0 && (step == -1 || step == 1 && !c.ChecksOverflow)
		}
	}
	return loop, false
}

func (l *countedLoop) add(cell, amount int32) {
	i := slices.IndexFunc(l.changes, func(change cellChange) bool { return change.cell == cell })
	if i < 0 {
		i, l.changes = len(l.changes), append(l.changes, cellChange{cell: cell})
	}
	change := &l.changes[i]
	change.total += amount
	change.passed = change.passed.including(change.total)
}

// unsureEnds returns those of the outermost cells that a turn visits which may lie off the tape.
func (c *checked) unsureEnds(loop countedLoop) []int32 {
	return slices.DeleteFunc([]int32{loop.visited.low, loop.visited.high}, func(cell int32) bool {
		return c.Edge == 0 || c.onTape.contains(cell)
	})
}

// demand is the room that n turns need above a cell's value, or below it: n×perTurn + extra.
type demand struct {
	cell           int32
	isUpward       bool
	perTurn, extra int32
}

// demands returns those of a loop that may not be met.
func (c *checked) demands(loop countedLoop) (demands []demand) {
	if !c.ChecksOverflow {
		return nil
	}
	for _, change := range loop.changes {
		rise, fall := max(change.total, 0), max(-change.total, 0)
		demands = append(demands,
			demand{cell: change.cell, isUpward: true, perTurn: rise, extra: change.passed.high - rise},
			demand{cell: change.cell, perTurn: fall, extra: -change.passed.low - fall})
	}
	// The loop's own cell has just the room to be counted down.
	return slices.DeleteFunc(demands, func(d demand) bool { return d.extra == 0 && (d.perTurn == 0 || d.cell == 0) })
}

func (c *checked) needsGuards(loop countedLoop) bool {
	return len(c.unsureEnds(loop))+len(c.demands(loop)) > 0
}

// guardTurns goes on in a new block if no turn of a loop, whose cell is not zero, would fail.
func (c *checked) guardTurns(loop countedLoop, otherwise builder.Label) {
	for _, cell := range c.unsureEnds(loop) {
		isOff, bound := c.offTape(cell, cell)
		c.require(c.tape.Address(0), isOff.Negated(), bound, otherwise)
	}
	for _, d := range c.demands(loop) {
		c.guardDemand(d, otherwise)
	}
}

func (c *checked) guardDemand(d demand, otherwise builder.Label) {
	if c.Bits == 64 && d.perTurn > 0 {
		mostTurns := (c.maxCell() - uint64(d.extra)) / uint64(d.perTurn) // With more, the demand itself would wrap.
		c.require(c.peek(0), builder.BelowEqual, c.Const(int64(mostTurns)), otherwise)
	}
	needed := c.Const(int64(d.extra))
	if d.perTurn > 0 {
		needed = c.Binary(builder.Add, c.multiple(c.peek(0), d.perTurn), needed)
	}
	room := c.peek(d.cell)
	if d.isUpward {
		room = c.Binary(builder.Sub, c.Const(int64(c.maxCell())), room)
	}
	c.require(needed, builder.BelowEqual, room, otherwise)
}

// sumTurns makes all the turns of a loop, which may be none.
func (c *checked) sumTurns(loop countedLoop) {
	counter, step := c.peek(0), loop.changes[0].total
	c.poke(0, c.Const(0))
	for _, change := range loop.changes[1:] {
		if change.total != 0 {
			c.write(write{adds: true, cell: change.cell, value: c.multiple(counter, -step*change.total)})
		}
	}
}

func (c *checked) multiple(value builder.Value, factor int32) builder.Value {
	if factor == 1 {
		return value
	}
	return c.Binary(builder.Mul, value, c.Const(int64(factor)))
}
