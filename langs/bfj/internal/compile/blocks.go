package compile

import "github.com/esorun/esorun/internal/engine/ir"

// enter leaves the current block, and goes on in an empty one.
func (c *compiler) enter(block *ir.Block) {
	c.release()
	c.Block = block
}

// endLongBlock is [ir.Builder.EndLongBlock], for a compiler that holds values in temporaries.
func (c *compiler) endLongBlock() {
	if c.IsBlockLong() {
		c.continueIn(c.NewBlock())
	}
}

// continueIn ends the current block with a jump to an empty one, and enters that.
func (c *compiler) continueIn(block *ir.Block) {
	c.Jump(block)
	c.enter(block)
}

// require goes on in a new block if x cond y.
func (c *compiler) require(x ir.Operand, cond ir.Cond, y ir.Operand, otherwise *ir.Block) {
	holds := c.NewBlock()
	c.Branch(x, cond, y, holds, otherwise)
	c.enter(holds)
}
