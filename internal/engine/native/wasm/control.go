package wasm

import (
	"math"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	bin "github.com/esorun/esorun/internal/engine/native/wasmbin"
)

func (c *compiler) exit(exit *ir.Exit) {
	switch exit.Kind {
	case ir.Halt:
		c.leaveForGood(abi.Halt, 0)
	case ir.Jump:
		c.goOn(exit.To)
	case ir.Branch:
		c.branch(exit)
	case ir.Switch:
		c.dispatch(exit)
	case ir.Call:
		c.checkFloor()
		c.calls = append(c.calls, abi.Call{ReturnsTo: c.entry, Pos: exit.Pos})
		c.push(func() { c.Const64(int64(c.entry)) })
		c.jump(exit.To)
		c.placeEntry()
		c.goOn(exit.Next)
	case ir.Return:
		c.checkCeiling()
		c.pop()
		c.Set(c.scratch)
		c.setSought(0)
		c.Br(c.returns)
	}
}

func (c *compiler) setSought(entry int32) {
	c.Const64(int64(entry))
	c.Set(sought)
}

// directWay prepares for a plain branch to a block and returns its label, unless the block has to be sought.
func (c *compiler) directWay(to *ir.Block) (label bin.Label, isDirect bool) {
	if !c.region.contains(to) || c.isSideEntry(c.block, to) {
		return 0, false
	}
	if c.blocks[to.ID].loopEnd != 0 {
		c.setSought(0)
	}
	if to.ID <= c.block.ID {
		return c.again[int32(to.ID)-c.region.start], true
	}
	return c.labelBefore(int32(to.ID)), true
}

func (c *compiler) jump(to *ir.Block) {
	entry := c.blocks[to.ID].firstEntry
	switch label, isDirect := c.directWay(to); {
	case isDirect:
		c.Br(label)
	case c.region.contains(to):
		c.setSought(entry)
		c.Br(c.wayToEntry(entry, int32(to.ID), int32(c.block.ID)))
	default:
		c.save(c.liveIn(to))
		c.Const64(int64(entry))
		c.Op(bin.Return)
	}
}

// goOn is a jump that ends the code of a block, and so needs no branch to the next.
func (c *compiler) goOn(to *ir.Block) {
	if to.ID == c.block.ID+1 && c.region.contains(to) {
		c.directWay(to)
	} else {
		c.jump(to)
	}
}

func (c *compiler) branch(exit *ir.Exit) {
	cond, taken, other := exit.Arrange(c.block.ID + 1)
	odds := bin.Even
	if taken.Heat > other.Heat {
		odds = bin.Unlikely
	} else if taken.Heat < other.Heat {
		odds = bin.Likely
	}
	label, isDirect := c.directWay(taken)
	c.compare(exit.Type, exit.A, cond, exit.B)
	if isDirect {
		c.BrIf(label, odds)
	} else {
		c.If(odds)
		c.jump(taken)
		c.End()
	}
	c.goOn(other)
}

// dispatch lowers a Switch. A target that takes more than a branch gets a block, after which the jump to it follows.
func (c *compiler) dispatch(exit *ir.Exit) {
	ways := map[*ir.Block]bin.Label{}
	var distant []*ir.Block
	for target := range exit.Successors() {
		if _, isKnown := ways[target]; isKnown {
			continue
		}
		label, isDirect := c.directWay(target)
		if !isDirect {
			label, distant = c.Block(c.NewLabel()), append(distant, target)
		}
		ways[target] = label
	}

	arms := []arm{{from: math.MinInt64, to: ways[exit.Next]}}
	for _, each := range exit.Cases {
		if last := len(arms) - 1; arms[last].from == each.Value {
			arms = arms[:last]
		}
		if arms = append(arms, arm{from: each.Value, to: ways[each.To]}); each.Value < math.MaxInt64 {
			arms = append(arms, arm{from: each.Value + 1, to: ways[exit.Next]})
		}
	}
	c.get(exit.A)
	c.Set(c.scratch)
	c.choose(c.scratch, arms, exit.IsTotal)

	for _, target := range slices.Backward(distant) {
		c.End()
		c.jump(target)
	}
}

// arm is where a choice leads for the values from one on, up to that of the next arm.
type arm struct {
	from int64
	to   bin.Label
}

const (
	maxComparedArms  = 4
	maxTableSparsity = 8
)

// choose branches to the arm that has the value of a local: through a table if the arms are many and lie close together,
// and else by halving them. The first arm takes all lower values too. If the value is near, it is within 2^31 of the arms.
func (c *compiler) choose(value bin.Local, arms []arm, isNear bool) {
	arms = slices.CompactFunc(arms, func(x, y arm) bool { return x.to == y.to })
	isBelow := func(a arm) {
		c.Get(value)
		c.with(bin.I64LtS, a.from)
	}
	first, last := arms[0], arms[len(arms)-1]
	switch {
	case len(arms) == 1:
		c.Br(first.to)
	case len(arms) > maxComparedArms && uint64(last.from-arms[1].from) < maxTableSparsity*uint64(len(arms)):
		if first.to != last.to {
			isBelow(arms[1])
			c.BrIf(first.to, bin.Even)
		}
		c.chooseByTable(value, arms[1:], isNear)
	default:
		middle := len(arms) / 2
		isBelow(arms[middle])
		c.If(bin.Even)
		c.choose(value, arms[:middle], isNear)
		c.End()
		c.choose(value, arms[middle:], isNear)
	}
}

// chooseByTable takes the last arm for any value outside the others.
func (c *compiler) chooseByTable(value bin.Local, arms []arm, isNear bool) {
	var table []bin.Label
	for i, next := range arms[1:] {
		for int64(len(table)) < next.from-arms[0].from {
			table = append(table, arms[i].to)
		}
	}
	otherwise := arms[len(arms)-1].to
	index := func() {
		c.Get(value)
		c.with(bin.I64Sub, arms[0].from)
	}
	if !isNear {
		index()
		c.with(bin.I64GeU, int64(len(table)))
		c.BrIf(otherwise, bin.Even)
	}
	index()
	c.Op(bin.I32WrapI64)
	c.BrTable(table, otherwise)
}
