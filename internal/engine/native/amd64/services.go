package amd64

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

func (c *compiler) invoke(in *ir.Instr) {
	if in.C != ir.None {
		c.executeIf(c.compare(in.C, ir.NotEqual, ir.None))
		return
	}
	first := len(c.sites)
	switch shortcut := c.program.ShortcutOf(in); shortcut {
	case ir.WritesByte, ir.WritesASCII:
		c.writeByte(in, shortcut == ir.WritesASCII)
	case ir.ReadsByte, ir.ReadsASCII:
		c.readByte(in, shortcut == ir.ReadsASCII)
	default:
		c.leaveFor(c.site(abi.Execute))
	}
	for i := first; i < len(c.sites); i++ {
		c.sites[i].Resume = c.Len()
	}
}

const maxASCII = 127

func (c *compiler) writeByte(in *ir.Instr, needsASCII bool) {
	if second, isConst := c.program.ConstValue(in.B); needsASCII && (!isConst || second != 0) {
		c.executeIf(c.compare(in.B, ir.NotEqual, ir.None))
	}
	value := x86.R(c.inRegister(c.operand(in.A), x86.RAX))
	if needsASCII {
		c.executeUnlessASCII(value)
	}
	c.StoreSized(1, c.nextInWindow(abi.OutNext, abi.OutEnd), value)
	c.advanceWindow(abi.OutNext)
}

func (c *compiler) readByte(in *ir.Instr, needsASCII bool) {
	dst, place := c.operand(in.Dst), c.nextInWindow(abi.InNext, abi.InEnd)
	c.ZeroExtend(1, workRegister(dst), place)
	if needsASCII {
		c.executeUnlessASCII(x86.R(workRegister(dst)))
	}
	c.Mov(dst, x86.R(workRegister(dst)))
	c.advanceWindow(abi.InNext)
}

func (c *compiler) executeUnlessASCII(value x86.Operand) {
	c.Op(x86.Cmp, value, x86.Imm(maxASCII))
	c.executeIf(x86.Above)
}

// nextInWindow returns the place of the next byte of the console's window, at RCX. At the window's end, the
// service runs instead.
func (c *compiler) nextInWindow(nextWord, endWord int) x86.Operand {
	c.Mov(rcx, frameWord(nextWord))
	c.Op(x86.Cmp, rcx, frameWord(endWord))
	c.executeIf(x86.Equal)
	return x86.At(x86.RCX, 0)
}

func (c *compiler) advanceWindow(nextWord int) {
	c.Op(x86.Add, rcx, x86.Imm(1))
	c.Mov(frameWord(nextWord), rcx)
}
