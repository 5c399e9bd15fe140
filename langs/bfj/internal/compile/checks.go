package compile

// This file checks for overflow and for the edges of a fixed tape. One trap serves a whole run of commands, and
// finds the command to blame from how far its operand lies beyond the bound:
//
//	+++    becomes    trap if c0 > 252; c0 += 3        (254 is 2 too many, so the second of the three fails)

import (
	"fmt"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
)

// checks are the faults of classic Brainfuck. The operands of each are a value, its bound and the length of the run.
type checks struct{ overflow, underflow, offTheRight, offTheLeft builder.Fault }

func (o Options) hasChecks() bool { return o.ChecksOverflow || o.Edge > 0 }

func (c *compiler) declareChecks(text syntax.Scanner) {
	if !c.hasChecks() {
		return
	}
	const (
		cellHint = "-o overflow=wrap lets cells wrap"
		tapeHint = "-o tape_edge=wrap joins the tape's ends, and -o tape_size=0 lets it grow"
	)
	blame := func(first int, value, bound, count int64) int {
		excess := max(value-bound, bound-value)
		return int(text.Skip(int32(first), count-excess))
	}
	fault := func(name, message, hint string) builder.Fault {
		return c.NewFault(builder.FaultSpec{Name: name, Message: message, Hint: hint, Blame: blame})
	}
	c.checks = checks{
		overflow:    fault("overflow", fmt.Sprintf("the cell would go above %d", c.maxCell()), cellHint),
		underflow:   fault("underflow", "the cell would go below 0", cellHint),
		offTheRight: fault("off_the_right", fmt.Sprintf("the pointer would move right of the last cell, %d", c.Edge-1), tapeHint),
		offTheLeft:  fault("off_the_left", "the pointer would move left of cell 0", tapeHint),
	}
}

// checkAddition ends the run if adding an amount to the current cell, one by one, would overflow.
func (c *compiler) checkAddition(value builder.Value, amount int32) {
	count := int64(abs(amount))
	switch {
	case amount < 0:
		c.FailIf(value, builder.Below, c.Const(count), c.underflow, c.Const(count))
	case c.Bits == 64:
		c.FailIf(value, builder.Above, c.Const(int64(c.maxCell())-count), c.overflow, c.Const(count))
	default: // The bound is negative if the run is too long for any value.
		c.FailIf(value, builder.Greater, c.Const(int64(c.maxCell())-count), c.overflow, c.Const(count))
	}
}

// checkMove ends the run if a move, which ends at a cell, leaves the tape.
func (c *compiler) checkMove(cell, distance int32) {
	fault := c.offTheRight
	if distance < 0 {
		fault = c.offTheLeft
	}
	isOff, bound := c.offTape(cell, distance)
	c.FailIf(c.tape.Address(0), isOff, bound, fault, c.Const(int64(abs(distance))))
}

// offTape returns the test of the tape's pointer for whether a cell lies beyond the edge in a direction.
func (c *compiler) offTape(cell, direction int32) (builder.Cond, builder.Value) {
	offset := int64(c.origin) + int64(cell)
	if direction < 0 {
		return builder.Less, c.Const(-offset)
	}
	return builder.Greater, c.Const(int64(c.Edge) - 1 - offset)
}
