package compile

// This file compiles the programs for which the proofs of package simplify do not hold: those are made for cells of
// up to 32 bits that wrap, and a pointer that may go anywhere. It works on runs of commands, and leaves out the
// check of a move to a cell that is known to exist. Counted loops are summed (counted.go), and scans become seeks.

import (
	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
)

// span is the numbers from low to high. It includes 0.
type span struct{ low, high int32 }

func (s span) contains(n int32) bool  { return s.low <= n && n <= s.high }
func (s span) including(n int32) span { return span{low: min(s.low, n), high: max(s.high, n)} }

type checked struct {
	*compiler
	onTape span          // the cells around the pointer that are known to exist
	loops  []checkedLoop // those that are open, the innermost last
}

type checkedLoop struct {
	openLoop
	onTape span // whenever it tests its cell
}

func (o Options) needsChecked() bool { return o.hasChecks() || o.Bits == 64 }

func (c *checked) program(runs []syntax.Run) {
	comesBack := balancedLoops(runs)
	for i := 0; i < len(runs); i++ {
		run := runs[i]
		c.at(run.At)
		c.endLongBlock()
		switch {
		case run.IsAddition():
			c.add(run.Change())
		case run.IsMove():
			c.move(run.Change())
		case run.Symbol == '[' && runs[i+1].IsMove() && runs[i+2].Symbol == ']' && c.Ring == 0:
			c.scan(runs[i+1])
			i += 2
		case run.Symbol == '[':
			i += c.begin(runs[i+1:], comesBack[i])
		case run.Symbol == ']':
			c.end()
		default:
			c.command(run.Symbol, 0)
		}
	}
}

// balancedLoops tells for each '[' whether every turn of its loop is sure to end on the cell where it began.
func balancedLoops(runs []syntax.Run) []bool {
	type opening struct {
		index int
		cell  int32
		moved int // how many loops had proved to move the pointer
	}
	var open []opening
	isBalanced, cell, moved := make([]bool, len(runs)), int32(0), 0
	for i, run := range runs {
		switch last := len(open) - 1; {
		case run.IsMove():
			cell += run.Change()
		case run.Symbol == '[':
			open = append(open, opening{index: i, cell: cell, moved: moved})
		case run.Symbol == ']':
			if loop := open[last]; loop.cell == cell && loop.moved == moved {
				isBalanced[loop.index] = true
			} else {
				moved++
			}
			open = open[:last]
		}
	}
	return isBalanced
}

func (c *checked) add(amount int32) {
	if !c.ChecksOverflow {
		c.write(write{adds: true, value: c.addend(amount)})
		return
	}
	value := c.peek(0)
	c.checkAddition(value, amount)
	c.hold(0, c.Binary(builder.Add, value, c.Const(int64(amount))))
}

func (c *checked) move(distance int32) {
	if c.Edge > 0 && !c.onTape.contains(distance) {
		c.checkMove(distance, distance)
	}
	known := c.onTape.including(distance)
	c.onTape = span{low: known.low - distance, high: known.high - distance}
	if c.origin = c.Cell(c.origin + distance); c.Ring == 0 && abs(c.origin) > maxLag {
		c.catchUp(0)
	}
}

// scan needs to check only its last move: the cells beyond an edge are zero, so it stops at the first of them.
func (c *checked) scan(move syntax.Run) {
	c.loop(&simplify.Node{Kind: simplify.Loop, At: c.offset, Body: &simplify.Sequence{Shift: move.Change()}})
	c.onTape = span{}
	if c.Edge > 0 {
		c.at(move.At)
		c.checkMove(0, move.Change())
	}
}

// begin starts a loop. It returns how many of the runs that follow it has dealt with, which is none unless their
// sum needs no guard.
func (c *checked) begin(rest []syntax.Run, isBalanced bool) (taken int) {
	counted, isCounted := c.countedLoop(rest)
	if isCounted && !c.needsGuards(counted) {
		c.sumTurns(counted)
		return counted.runs
	}
	if !isBalanced {
		c.onTape = span{}
	}
	loop := openLoop{body: c.NewLabel(), after: c.NewLabel(), origin: c.origin}
	c.loops = append(c.loops, checkedLoop{openLoop: loop, onTape: c.onTape})
	if isCounted {
		c.require(c.peekToBranch(0), builder.NotEqual, c.Const(0), loop.after)
		c.guardTurns(counted, loop.body)
		c.sumTurns(counted)
		c.jump(loop.after)
	} else {
		c.branch(c.peekToBranch(0), builder.NotEqual, c.Const(0), loop.body, loop.after)
	}
	c.enter(loop.body)
	c.Tick()
	return 0
}

func (c *checked) end() {
	loop := c.loops[len(c.loops)-1]
	c.loops = c.loops[:len(c.loops)-1]
	c.advance(c.origin - loop.origin)
	c.origin, c.onTape = loop.origin, loop.onTape
	c.branch(c.peekToBranch(0), builder.NotEqual, c.Const(0), loop.body, loop.after)
	c.enter(loop.after)
}
