package compile

// The IR of a dense source is most of what compiling it allocates. So the blocks take their instructions
// from shared chunks, with no room to spare, and none grows so long that it would be copied again and again.

import "github.com/esorun/esorun/internal/engine/ir"

// Sizes in instructions.
const (
	usualNode          = 16
	minChunk, maxChunk = 1 << 8, 1 << 12
)

// enter leaves the current block, and goes on in an empty one.
func (c *compiler) enter(block *ir.Block) {
	c.release()
	if used := len(c.Block.Instrs); used <= cap(c.room) {
		c.Block.Instrs, c.room = c.room[:used:used], c.room[used:used]
	}
	if cap(c.room) < usualNode {
		c.room = make([]ir.Instr, 0, min(max(minChunk, c.Temps), maxChunk))
	}
	c.Block, block.Instrs = block, c.room
}

// makeRoom starts a new block if the next node is unlikely to fit the chunk.
func (c *compiler) makeRoom() {
	if cap(c.room)-len(c.Block.Instrs) < usualNode {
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
