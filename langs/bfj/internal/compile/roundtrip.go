package compile

import (
	"fmt"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
)

// leg is where the pointer was between two scans of a round trip.
type leg struct {
	mark   builder.Mark
	origin int32
}

// noteLeg remembers where the cells of the current sequence lie. Round trips do not nest, so all share the marks.
func (c *compiler) noteLeg(index int) {
	for len(c.legs) <= index {
		c.legs = append(c.legs, leg{mark: c.tape.NewMark(fmt.Sprint("leg", len(c.legs)))})
	}
	c.legs[index].origin = c.origin
	c.legs[index].mark.Set()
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
func (c *compiler) placeOf(increment *simplify.Increment) (mark builder.Mark, offset int) {
	leg := c.legs[increment.Leg]
	return leg.mark, int(leg.origin + increment.Cell)
}

// repeatTrip follows a turn, and makes as many more as are sure to go the same way.
func (c *compiler) repeatTrip(trip *simplify.RoundTrip) {
	after := c.NewLabel()
	c.require(c.tape.Address(0), builder.Equal, c.legs[0].mark.Address(0), after)
	for i := range trip.Increments {
		for j := range trip.Increments[:i] {
			if x, y := &trip.Increments[i], &trip.Increments[j]; trip.MayAlias(x, y) {
				mark, offset := c.placeOf(x)
				other, otherOffset := c.placeOf(y)
				c.require(mark.Address(offset-otherOffset), builder.NotEqual, other.Address(0), after)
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
		mark, offset := c.placeOf(&trip.Increments[i])
		mark.Add(offset, c.scale(count, trip.Increments[i].Step))
	}
	c.enter(after)
}

// stepsTo returns how many more increments would give a cell a value.
func (c *compiler) stepsTo(increment *simplify.Increment, value uint32) builder.Value {
	mark, offset := c.placeOf(increment)
	steps := c.scale(mark.Load(offset), -increment.Inverse)
	if value != 0 {
		steps = c.Binary(builder.Add, steps, c.Const(c.Signed(value*increment.Inverse)))
	}
	return c.Builder.Wrap(c.cellType, steps)
}
