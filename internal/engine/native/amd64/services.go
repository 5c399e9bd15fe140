package amd64

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

func (c *compiler) invoke(in *ir.Instr) {
	if in.C != ir.None {
		c.executeIf(c.compare(in.C, ir.NotEqual, ir.None), in)
		return
	}
	site := c.newSite(abi.Site{Reason: abi.Execute, Instr: in})
	switch c.program.ShortcutOf(in) {
	case ir.WritesByte:
		c.Mov(rcx, c.operand(in.A))
		c.Call(c.writeByte)
	case ir.ReadsByte:
		c.Call(c.readByte)
		c.Mov(c.operand(in.Dst), rcx)
	default:
		c.Jump(c.leave)
	}
	c.sites[site].Resume = c.Len()
}

// emitByteRoutines emits a read into RCX and a write from it. At the end of the console's window, they
// leave for the site in RAX instead of returning.
func (c *compiler) emitByteRoutines() {
	atEnd := c.Here()
	c.Pop(x86.RDX)
	c.Jump(c.leave)

	routine := func(next, end int, access func(place x86.Operand)) x86.Label {
		start := c.Here()
		c.Mov(rdx, frameWord(next))
		c.Op(x86.Cmp, rdx, frameWord(end))
		c.JumpIf(x86.Equal, atEnd)
		access(x86.At(x86.RDX, 0))
		c.Op(x86.Add, rdx, x86.Imm(1))
		c.Mov(frameWord(next), rdx)
		c.Ret()
		return start
	}
	c.readByte = routine(abi.InNext, abi.InEnd, func(place x86.Operand) { c.ZeroExtend(1, x86.RCX, place) })
	c.writeByte = routine(abi.OutNext, abi.OutEnd, func(place x86.Operand) { c.StoreSized(1, place, rcx) })
}
