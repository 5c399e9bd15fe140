package compile

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
)

// seekCells is how far a scan goes for each step that it counts.
const seekCells = 1 << 10

// loop compiles a loop or a conditional.
func (c *compiler) loop(node *simplify.Node) {
	head, after := c.NewBlock(), c.NewBlock()
	c.testFirst(node, head, after)
	c.enter(head)
	switch stride := node.Body.Shift; {
	case node.Kind == simplify.If:
		c.turn(node)
		c.Jump(after)
	case node.IsScan() && node.Constant == 0 && c.Ring == 0 && abs(stride) <= seekCells/2:
		// Many a scan only serves as a test, so its first turn is made by itself.
		c.turn(node)
		rest := c.testAgain(node, after)
		c.Tick()
		c.seek(node.Cell, stride)
		c.test(node, rest, after)
	case node.IsWalk() && c.Ring == 0:
		c.Tick()
		c.walk(node, after)
		c.test(node, head, after)
	default:
		if len(node.Body.Summaries) > 0 {
			c.summaries(node.Body.Summaries, node.Cell)
			c.testAgain(node, after)
		}
		c.Tick()
		c.turn(node)
		if trip := node.Body.RoundTrip; trip != nil {
			c.testAgain(node, after)
			c.repeatTrip(trip)
		}
		c.test(node, head, after)
	}
	c.enter(after)
}

// openLoop is a loop whose end is yet to come.
type openLoop struct {
	body, after *ir.Block
	origin      int32 // around it
}

// beginStreamed starts a body. Its first block stays empty, for the tick that it needs if it proves to be a loop.
func (c *compiler) beginStreamed(node *simplify.Node) {
	loop := openLoop{body: c.NewBlock(), after: c.NewBlock(), origin: c.origin}
	c.open = append(c.open, loop)
	c.testFirst(node, loop.body, loop.after)
	c.enter(loop.body)
	c.continueIn(c.NewBlock())
	c.origin = c.Cell(c.origin + node.Cell)
}

func (c *compiler) endStreamed(node *simplify.Node) {
	loop := c.open[len(c.open)-1]
	c.open = c.open[:len(c.open)-1]
	c.endTurn(node, loop.origin)
	if node.Kind == simplify.EndIf {
		c.continueIn(loop.after)
		return
	}
	loop.body.Instrs = []ir.Instr{{Op: ir.Tick, Pos: c.Pos}}
	c.test(node, loop.body, loop.after)
	c.enter(loop.after)
}

func (c *compiler) testFirst(node *simplify.Node, body, after *ir.Block) {
	if node.IsEntered {
		c.Jump(body)
	} else {
		c.test(node, body, after)
	}
}

func (c *compiler) test(node *simplify.Node, body, after *ir.Block) {
	c.Branch(c.peekToBranch(node.Cell), ir.NotEqual, c.Const(int64(node.Constant)), body, after)
}

// testAgain goes on in a new block unless the loop has ended.
func (c *compiler) testAgain(node *simplify.Node, after *ir.Block) *ir.Block {
	c.require(c.peekToBranch(node.Cell), ir.NotEqual, c.Const(int64(node.Constant)), after)
	return c.Block
}

// turn compiles a loop's body.
func (c *compiler) turn(node *simplify.Node) {
	outer := c.origin
	c.origin = c.Cell(outer + node.Cell)
	if node.Body.RoundTrip != nil {
		c.legsOf(node.Body)
	} else {
		c.nodes(node.Body.Nodes)
	}
	c.endTurn(node, outer)
}

// endTurn leaves the pointer trailing as far as it did before the loop, where the origin was outer.
func (c *compiler) endTurn(node *simplify.Node, outer int32) {
	c.Pos = ir.Pos(node.At)
	c.advance(c.origin + node.Body.Shift - (outer + node.Cell))
	c.origin = outer
}

// seek moves the pointer from a cell that is not zero toward one that is.
func (c *compiler) seek(cell, stride int32) {
	// A power of two divides evenly among the turns that a back end takes at once.
	turns := int32(1) << (bits.Len32(uint32(seekCells/abs(stride))) - 1)
	c.widenMargin(c.origin + cell + stride*(turns+1))
	_, offset := c.address(cell)
	c.Emit(ir.Instr{Op: ir.Seek, Dst: c.pointer, A: c.pointer, Offset: offset, B: c.Const(int64(stride)), C: c.Const(int64(turns))})
	c.reach(c.pointer, stride)
}
