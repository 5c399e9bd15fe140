package amd64

import "github.com/esorun/esorun/internal/engine/ir"

// The processor fetches code by lines, so a short loop that straddles two can take twice as long as one that
// does not. A small program is therefore emitted twice: once to measure its loops, and once to place them.

const (
	lineBytes     = 64
	loopAlignment = 16 // where the size is not known, or is too large to matter

	maxPlacedLoopBytes = 4 * lineBytes
	maxMeasuredProgram = 50_000 // instructions
)

// isBackEdge reports whether a jump closes a loop.
func isBackEdge(from, to *ir.Block) bool { return to.ID <= from.ID && to.Depth > 0 }

// loopTops marks the blocks that are reached from further down.
func loopTops(program *ir.Program) []bool {
	tops := make([]bool, len(program.Blocks))
	for _, block := range program.Blocks {
		for successor := range block.Exit.Successors() {
			tops[successor.ID] = tops[successor.ID] || isBackEdge(block, successor)
		}
	}
	return tops
}

// measureLoops returns, by block ID, the distance to the end of the first block that jumps back, or 0.
func (c *compiler) measureLoops() []int32 {
	sizes := make([]int32, len(c.blocks))
	for id, block := range c.program.Blocks {
		end := c.end
		if id+1 < len(c.blocks) {
			end = c.Offset(c.blocks[id+1])
		}
		for top := range block.Exit.Successors() {
			if isBackEdge(block, top) && sizes[top.ID] == 0 && block.Heat == ir.Usual {
				sizes[top.ID] = end - c.Offset(c.blocks[top.ID])
			}
		}
	}
	return sizes
}

// alignLoop starts a new line if a loop of that size then takes fewer.
func (c *compiler) alignLoop(bytes int32) {
	lines := func(start int32) int32 { return (start%lineBytes + bytes + lineBytes - 1) / lineBytes }
	switch {
	case bytes == 0:
	case bytes > maxPlacedLoopBytes:
		c.Align(loopAlignment)
	case lines(c.Len()) > lines(0):
		c.Align(lineBytes)
	}
}
