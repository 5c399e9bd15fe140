package compile

import (
	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
)

// maxSeekStride is the longest stride for which the builder examines many cells at a time.
const maxSeekStride = 1 << 9

// loop compiles a loop or a conditional.
func (c *compiler) loop(node *simplify.Node) {
	head, after := c.NewLabel(), c.NewLabel()
	c.testFirst(node, head, after)
	c.enter(head)
	switch stride := node.Body.Shift; {
	case node.Kind == simplify.If:
		c.turn(node)
		c.jump(after)
	case node.IsScan() && node.Constant == 0 && c.Ring == 0 && abs(stride) <= maxSeekStride:
		// Many a scan only serves as a test, so its first turn is made by itself.
		c.turn(node)
		c.testAgain(node, after)
		c.tape.Seek(c.offsetOf(node.Cell), int(stride), after)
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
	body, after builder.Label
	origin      int32 // around it

	rest builder.Label // of a streamed body: its start, to which body leads once its end is known
}

// beginStreamed starts a body, which needs a tick only if it proves to be a loop.
func (c *compiler) beginStreamed(node *simplify.Node) {
	loop := openLoop{body: c.NewLabel(), after: c.NewLabel(), rest: c.NewLabel(), origin: c.origin}
	c.open = append(c.open, loop)
	c.testFirst(node, loop.body, loop.after)
	c.enter(loop.rest)
	c.origin = c.Cell(c.origin + node.Cell)
}

func (c *compiler) endStreamed(node *simplify.Node) {
	loop := c.open[len(c.open)-1]
	c.open = c.open[:len(c.open)-1]
	c.endTurn(node, loop.origin)
	if node.Kind == simplify.EndIf {
		c.jump(loop.after)
		c.enter(loop.body)
	} else {
		c.test(node, loop.body, loop.after)
		c.enter(loop.body)
		c.Tick()
	}
	c.jump(loop.rest)
	c.enter(loop.after)
}

func (c *compiler) testFirst(node *simplify.Node, body, after builder.Label) {
	if node.IsEntered {
		c.jump(body)
	} else {
		c.test(node, body, after)
	}
}

func (c *compiler) test(node *simplify.Node, body, after builder.Label) {
	c.branch(c.peekToBranch(node.Cell), builder.NotEqual, c.Const(int64(node.Constant)), body, after)
}

// testAgain goes on unless the loop has ended.
func (c *compiler) testAgain(node *simplify.Node, after builder.Label) {
	c.require(c.peekToBranch(node.Cell), builder.NotEqual, c.Const(int64(node.Constant)), after)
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
	c.at(node.At)
	c.advance(c.origin + node.Body.Shift - (outer + node.Cell))
	c.origin = outer
}
