package compile

// A walk is a loop of straight code that moves the pointer. A short one is unrolled, so that one tick and one
// check of the tape's end serve several turns. That saves a tenth of the time of programs that work on arrays.
//
//	[->>]    becomes    while c0 { tick; c0--; if c2 = 0 { move 2; break }; c2--; move 4 }

import (
	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
)

// Bounds on unrolling.
const (
	unrolledTurns          = 4
	maxUnrolledAssignments = 6
	maxUnrolledShift       = maxLag / unrolledTurns
	maxUnrolledWalks       = 256 // in a program, so that a large one compiles no slower
)

// walk compiles the turns from one tick to the next.
func (c *compiler) walk(node *simplify.Node, after builder.Label) {
	outer, start := c.origin, c.origin+node.Cell
	c.origin = start
	if c.unrolledWalks < maxUnrolledWalks && isShortWalk(node.Body) {
		c.unrolledWalks++
		for range unrolledTurns - 1 {
			c.walkOnce(node.Body)
			c.origin += node.Body.Shift
			c.at(node.At)
			next, exit := c.NewLabel(), c.NewLabel()
			c.branch(c.peekToBranch(0), builder.NotEqual, c.Const(0), next, exit)
			c.enter(exit)
			c.advance(c.origin - start)
			c.jump(after)
			c.enter(next)
		}
	}
	c.walkOnce(node.Body)
	c.endTurn(node, outer)
}

func isShortWalk(body *simplify.Sequence) bool {
	return len(body.Nodes) == 1 && len(body.Nodes[0].Effect) <= maxUnrolledAssignments && abs(body.Shift) <= maxUnrolledShift
}

// walkOnce compiles a turn's effects. The pointer stays where it is, however far away they lie.
func (c *compiler) walkOnce(body *simplify.Sequence) {
	c.destination = c.origin + body.Shift
	for i := range body.Nodes {
		c.endLongBlock()
		c.at(body.Nodes[i].At)
		c.update(body.Nodes[i].Effect)
	}
	c.destination = 0
}
