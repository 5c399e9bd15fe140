package compile

import (
	"fmt"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
)

// leg is where the pointer was between two scans of a round trip.
type leg struct {
	pointer ir.Operand // a variable
	origin  int32
}

// noteLeg remembers where the cells of the current sequence lie. Round trips do not nest, so all share the variables.
func (c *compiler) noteLeg(index int) {
	for len(c.legs) <= index {
		c.legs = append(c.legs, leg{pointer: c.NewVariable(fmt.Sprint("leg", len(c.legs)))})
	}
	c.legs[index].origin = c.origin
	c.Move(c.legs[index].pointer, c.pointer)
}

// legsOf compiles the body of a round trip.
func (c *compiler) legsOf(body *simplify.Sequence) {
	c.noteLeg(0)
	passed := 0
	for i := range body.Nodes {
		c.nodes(body.Nodes[i : i+1])
		if body.Nodes[i].IsScan() {
			passed++
			if body.RoundTrip.HasIncrementsOn(passed) {
				c.noteLeg(passed)
			}
		}
	}
}

// placeOf returns where an increment was made in the last turn.
func (c *compiler) placeOf(increment *simplify.Increment) (base ir.Operand, offset int32) {
	leg := c.legs[increment.Leg]
	c.widenMargin(leg.origin + increment.Cell)
	return leg.pointer, leg.origin + increment.Cell
}

// repeatTrip follows a turn, and makes as many more as are sure to go the same way.
func (c *compiler) repeatTrip(trip *simplify.RoundTrip) {
	after := c.NewBlock()
	c.require(c.pointer, ir.Equal, c.legs[0].pointer, after)
	for i := range trip.Increments {
		for j := range trip.Increments[:i] {
			if x, y := &trip.Increments[i], &trip.Increments[j]; trip.MayAlias(x, y) {
				base, offset := c.placeOf(x)
				otherBase, otherOffset := c.placeOf(y)
				c.require(c.Binary(ir.Add, base, c.Const(int64(offset-otherOffset))), ir.NotEqual, otherBase, after)
			}
		}
	}

	count := c.stepsTo(&trip.Increments[0], 0)
	for i := range trip.Increments {
		increment := &trip.Increments[i]
		for _, sought := range increment.Avoids {
			// A scan may have seen the value before the last turn, and may see the one after the last of these.
			count = c.least(count, c.lessSlack(c.stepsTo(increment, sought+increment.Step), 2))
		}
	}
	for i := range trip.Increments {
		base, offset := c.placeOf(&trip.Increments[i])
		c.Emit(ir.Instr{Op: ir.Bump, A: base, Offset: offset, B: c.scale(count, trip.Increments[i].Step)})
	}
	c.continueIn(after)
}

// stepsTo returns how many more increments would give a cell a value.
func (c *compiler) stepsTo(increment *simplify.Increment, value uint32) ir.Operand {
	steps := c.scale(c.Peek(c.placeOf(increment)), -increment.Inverse)
	if value != 0 {
		steps = c.Binary(ir.Add, steps, c.Const(c.Signed(value*increment.Inverse)))
	}
	return c.Builder.Wrap(c.Tape.Type, steps)
}
