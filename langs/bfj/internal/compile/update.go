package compile

import (
	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
)

// oldValues are the cells that an effect has read so far.
type oldValues []oldValue

type oldValue struct {
	cell  int32
	value builder.Value
}

func (o oldValues) of(cell int32) builder.Value {
	for _, old := range o {
		if old.cell == cell {
			return old.value
		}
	}
	return none
}

func (c *compiler) fetch(cell int32) builder.Value {
	value := c.old.of(cell)
	if value == none {
		value = c.peek(cell)
		c.old = append(c.old, oldValue{cell: cell, value: value})
	}
	return value
}

// update assigns the cells one after another. It reads each as late as it can, which spares registers.
func (c *compiler) update(effect simplify.Effect) {
	c.old = c.old[:0]
	if i := movedCell(effect); i >= 0 {
		// A loop that moves its cell starts by reading and clearing it, which the VM does in one step.
		c.fetch(effect[i].Cell)
		c.poke(effect[i].Cell, c.Const(0))
		c.rest = append(append(c.rest[:0], effect[:i]...), effect[i+1:]...)
		effect = c.rest
	}
	for i := range effect {
		cell, value := effect[i].Cell, effect[i].Value
		if effect[i+1:].Reads(cell) {
			c.fetch(cell)
		}
		adds := false
		if change, accumulates := value.Without(cell); accumulates && c.old.of(cell) == none {
			adds, value = true, change
		}
		c.write(write{adds: adds, cell: cell, value: c.sum(&value)})
	}
}

// movedCell returns the index of an assignment of zero to a cell that the first other one reads, or -1.
func movedCell(effect simplify.Effect) int {
	for i := 1; i < len(effect); i++ {
		if effect[i].Value.Is(0) && effect[:1].Reads(effect[i].Cell) {
			return i
		}
	}
	return -1
}

// sum returns a value that is right in the bits that a cell keeps.
func (c *compiler) sum(sum *simplify.Sum) builder.Value {
	var total builder.Value
	if sum.Constant != 0 || sum.IsConstant() {
		total = c.Const(c.Signed(sum.Constant))
	}
	for _, term := range sum.Terms() {
		value, op, factor := c.fetch(term.Cell), builder.Add, c.Signed(term.Factor)
		if term.Times != simplify.NoCell {
			value = c.Binary(builder.Mul, value, c.fetch(term.Times))
		}
		if factor < 0 && (total != none || factor == -1) {
			op, factor = builder.Sub, -factor
		}
		if factor != 1 {
			value = c.Binary(builder.Mul, value, c.Const(factor))
		}
		if total == none && op == builder.Sub {
			total = c.Const(0)
		}
		if total != none {
			value = c.Binary(op, total, value)
		}
		total = value
	}
	return total
}
