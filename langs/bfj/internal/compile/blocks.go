package compile

// This file has the builder's labels and jumps, for a compiler that may hold a value which it has yet to store.

import "github.com/esorun/esorun/builder"

// maxBlockLength bounds the straight code between two labels. The builder does that at each Instruction, but
// simplified code has none.
const maxBlockLength = 200

// enter places a label.
func (c *compiler) enter(label builder.Label) {
	c.release()
	c.Place(label)
	c.blockLength = 0
}

func (c *compiler) endLongBlock() {
	if c.blockLength++; c.blockLength > maxBlockLength {
		c.enter(c.NewLabel())
	}
}

func (c *compiler) jump(to builder.Label) {
	c.release()
	c.Jump(to)
}

func (c *compiler) branch(x builder.Value, cond builder.Cond, y builder.Value, then, otherwise builder.Label) {
	c.release()
	c.Branch(x, cond, y, then, otherwise)
}

// require goes on if x cond y.
func (c *compiler) require(x builder.Value, cond builder.Cond, y builder.Value, otherwise builder.Label) {
	holds := c.NewLabel()
	c.branch(x, cond, y, holds, otherwise)
	c.enter(holds)
}
