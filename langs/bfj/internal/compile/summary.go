package compile

import (
	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
)

// summaries compiles those of the loop at a cell.
func (c *compiler) summaries(summaries []simplify.Summary, cell int32) {
	outer := c.origin
	c.origin = c.Cell(outer + cell)
	for i := range summaries {
		c.summary(&summaries[i])
	}
	c.origin = outer
}

func (c *compiler) summary(summary *simplify.Summary) {
	if len(summary.Guards)+len(summary.Minimums) == 0 {
		c.recurrences(summary)
		return
	}
	after := c.NewLabel()
	c.guards(summary, after)
	c.recurrences(summary)
	c.enter(after)
}

// bypass compiles a bypass, and the nodes that run if its guards fail.
func (c *compiler) bypass(node *simplify.Node, skipped []simplify.Node) {
	origin, fallback, after := c.origin, c.NewLabel(), c.NewLabel()
	c.guards(&node.Body.Summaries[0], fallback)
	c.update(node.Effect)
	c.advance(node.Body.Shift)
	c.jump(after)

	c.enter(fallback)
	c.nodes(skipped)
	c.advance(c.origin - origin)
	c.origin = origin
	c.enter(after)
}

// guards goes on in a new block if all of a summary's hold.
func (c *compiler) guards(summary *simplify.Summary, otherwise builder.Label) {
	for _, guard := range summary.Guards {
		c.guard(guard, otherwise)
	}
	for i := range summary.Minimums {
		c.minimum(&summary.Minimums[i], otherwise)
	}
}

func (c *compiler) minimum(bound *simplify.Bound, otherwise builder.Label) {
	c.old = c.old[:0]
	// A stride of zero allows nothing. Less one, it wraps to a number that no distance exceeds.
	tooShort := c.Builder.Wrap(builder.Uint32, c.Binary(builder.Sub, c.unsigned(&bound.Stride), c.Const(1)))
	if bound.Slack > 0 {
		tooShort = c.Binary(builder.Add, tooShort, c.Const(int64(bound.Slack)))
	}
	c.require(c.unsigned(&bound.Distance), builder.Greater, tooShort, otherwise)
}

func (c *compiler) guard(guard simplify.Condition, otherwise builder.Label) {
	terms, cond := guard.Value, builder.NotEqual
	if guard.IsZero {
		cond = builder.Equal
	}
	terms.Constant = 0
	c.old = c.old[:0]
	c.require(c.unsigned(&terms), cond, c.Const(int64(c.Memory.Wrap(-guard.Value.Constant))), otherwise)
}

// unsigned returns a sum as a cell would hold it.
func (c *compiler) unsigned(sum *simplify.Sum) builder.Value {
	if sum.IsConstant() {
		return c.Const(int64(sum.Constant))
	}
	value := c.sum(sum)
	if value == c.old.of(sum.Terms()[0].Cell) {
		return value
	}
	return c.Builder.Wrap(c.cellType, value)
}

func (c *compiler) tripCount(bounds []simplify.Bound) builder.Value {
	var least builder.Value
	for i := range bounds {
		count := c.lessSlack(c.unsigned(&bounds[i].Distance), bounds[i].Slack)
		if stride := &bounds[i].Stride; !stride.Is(1) {
			count = c.Binary(builder.Div, count, c.unsigned(stride))
		}
		least = c.least(least, count)
	}
	return least
}

// least returns the lesser of two values, of which the first may be absent.
func (c *compiler) least(x, y builder.Value) builder.Value {
	if x == none {
		return y
	}
	return c.Select(x, builder.Less, y, x, y)
}

// lessSlack subtracts, but not below zero.
func (c *compiler) lessSlack(distance builder.Value, slack uint32) builder.Value {
	if slack == 0 {
		return distance
	}
	amount := c.Const(int64(slack))
	return c.Binary(builder.Sub, c.Select(distance, builder.Less, amount, amount, distance), amount)
}

// scale returns a product that is right in the bits that a cell keeps.
func (c *compiler) scale(value builder.Value, factor uint32) builder.Value {
	switch c.Signed(factor) {
	case 0:
		return c.Const(0)
	case 1:
		return value
	case -1:
		return c.Binary(builder.Sub, c.Const(0), value)
	}
	return c.Binary(builder.Mul, value, c.Const(c.Signed(factor)))
}

// recurrences computes all the new values before it assigns any.
func (c *compiler) recurrences(summary *simplify.Summary) {
	c.old = c.old[:0]
	count := c.tripCount(summary.Bounds)
	writes := make([]write, len(summary.Recurrences))
	for i := range summary.Recurrences {
		writes[i] = c.recurrence(&summary.Recurrences[i], count)
	}
	for _, write := range writes {
		c.write(write)
	}
}

func (c *compiler) recurrence(r *simplify.Recurrence, count builder.Value) write {
	change := c.times(count, &r.Step)
	if !r.Growth.Is(0) {
		pairs := c.Binary(builder.ShiftRight, c.Binary(builder.Mul, count, c.Binary(builder.Sub, count, c.Const(1))), c.Const(1))
		change = c.Binary(builder.Add, change, c.times(pairs, &r.Growth))
	}
	if !r.Overwrites {
		return write{adds: true, cell: r.Cell, value: change}
	}
	last := c.sum(&r.Start)
	if !r.Step.Is(0) {
		last = c.Binary(builder.Add, last, change)
	}
	value := c.Select(count, builder.NotEqual, c.Const(0), last, c.fetch(r.Cell))
	return write{cell: r.Cell, value: value}
}

func (c *compiler) times(count builder.Value, factor *simplify.Sum) builder.Value {
	if factor.IsConstant() {
		return c.scale(count, factor.Constant)
	}
	return c.Binary(builder.Mul, count, c.sum(factor))
}
