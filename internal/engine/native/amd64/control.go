package amd64

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

func (c *compiler) exit(block *ir.Block) {
	exit := &block.Exit
	goOn := func(to *ir.Block) {
		if to.ID != block.ID+1 {
			c.Jump(c.blocks[to.ID])
		}
	}
	switch exit.Kind {
	case ir.Halt:
		c.leaveFor(c.site(abi.Halt))
	case ir.Jump:
		goOn(exit.To)
	case ir.Branch:
		cond, taken, other := exit.Arrange(block.ID + 1)
		c.JumpIf(c.compareAs(exit.Type, exit.A, cond, exit.B), c.blocks[taken.ID])
		goOn(other)
	case ir.Switch:
		c.dispatch(c.inRegister(c.operand(exit.A), x86.RDX), exit.Cases, c.blocks[exit.Next.ID], exit.IsTotal)
	case ir.Call:
		c.checkFloor()
		c.Call(c.blocks[exit.To.ID])
		c.calls = append(c.calls, abi.Call{ReturnsTo: c.Len(), Pos: exit.Pos})
		goOn(exit.Next)
	case ir.Return:
		c.checkCeiling()
		c.Ret()
	}
}

const (
	maxComparedCases = 3
	maxTableSparsity = 4
)

// dispatch jumps to the case that equals value: by comparing with a few, through a table if they lie
// close together, and else by halving them.
func (c *compiler) dispatch(value x86.Reg, cases []ir.Case, otherwise x86.Label, isTotal bool) {
	compareWith := func(arm ir.Case) { c.Op(x86.Cmp, x86.R(value), c.beside(x86.R(value), x86.Imm(arm.Value), x86.RCX)) }
	if len(cases) <= maxComparedCases {
		for _, arm := range cases {
			compareWith(arm)
			c.JumpIf(x86.Equal, c.blocks[arm.To.ID])
		}
		c.Jump(otherwise)
		return
	}
	if spread := uint64(cases[len(cases)-1].Value - cases[0].Value); spread < maxTableSparsity*uint64(len(cases)) {
		c.dispatchByTable(value, cases, otherwise, isTotal)
		return
	}
	middle, upper := len(cases)/2, c.NewLabel()
	compareWith(cases[middle])
	c.JumpIf(x86.GreaterEqual, upper)
	c.dispatch(value, cases[:middle], otherwise, false)
	c.Bind(upper)
	c.dispatch(value, cases[middle:], otherwise, false)
}

func (c *compiler) dispatchByTable(value x86.Reg, cases []ir.Case, otherwise x86.Label, isTotal bool) {
	first := cases[0].Value
	var targets []x86.Label
	for _, arm := range cases {
		for int64(len(targets)) < arm.Value-first {
			targets = append(targets, otherwise)
		}
		targets = append(targets, c.blocks[arm.To.ID])
	}
	table := c.NewLabel()
	c.cold = append(c.cold, func() { c.Table(table, append(targets, otherwise)) })

	index := x86.RAX
	switch negated := -first; {
	case first == 0:
		index = value
	case x86.Fits32(negated):
		c.Lea(index, x86.At(value, int32(negated)))
	default:
		c.Mov(rax, x86.Imm(negated))
		c.Op(x86.Add, rax, x86.R(value))
	}
	if !isTotal {
		c.Op(x86.Cmp, x86.R(index), x86.Imm(int64(len(targets))))
		c.JumpIf(x86.AboveEqual, otherwise)
	}
	c.LeaLabel(x86.RCX, table)
	c.JumpIndirect(x86.Indexed(x86.RCX, index, 8, 0))
}
