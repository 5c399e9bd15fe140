package wasm

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	bin "github.com/esorun/esorun/internal/engine/native/wasmbin"
)

const maxASCII = 127

func (c *compiler) invoke(in *ir.Instr) {
	switch shortcut := c.program.ShortcutOf(in); {
	case in.C != ir.None:
		c.compare(ir.I64, in.C, ir.NotEqual, ir.None)
		c.leaveIf(abi.Execute)
	case shortcut == ir.WritesByte, shortcut == ir.WritesASCII:
		c.leaveUnless(func(slow, _ bin.Label) { c.writeByte(in, shortcut == ir.WritesASCII, slow) })
	case shortcut == ir.ReadsByte, shortcut == ir.ReadsASCII:
		c.leaveUnless(func(slow, _ bin.Label) { c.readByte(in, shortcut == ir.ReadsASCII, slow) })
	default:
		c.leave(abi.Execute)
		c.placeEntry()
	}
}

func (c *compiler) writeByte(in *ir.Instr, needsASCII bool, slow bin.Label) {
	if needsASCII {
		c.compare(ir.I64, in.B, ir.NotEqual, ir.None)
		c.BrIf(slow, bin.Unlikely)
		c.get(in.A)
		c.with(bin.I64GtU, maxASCII)
		c.BrIf(slow, bin.Unlikely)
	}
	c.nextInWindow(abi.OutNext, abi.OutEnd, slow)
	c.get(in.A)
	c.Access(bin.I64Store8, 0)
	c.advanceWindow(abi.OutNext)
}

func (c *compiler) readByte(in *ir.Instr, needsASCII bool, slow bin.Label) {
	c.nextInWindow(abi.InNext, abi.InEnd, slow)
	c.Access(bin.I64Load8U, 0)
	c.Set(c.spare)
	if needsASCII {
		c.Get(c.spare)
		c.with(bin.I64GtU, maxASCII)
		c.BrIf(slow, bin.Unlikely)
	}
	c.assign(in.Dst, func() { c.Get(c.spare) })
	c.advanceWindow(abi.InNext)
}

// nextInWindow pushes the address of the next byte of the console's window, and keeps it in the scratch local. At the
// window's end, the service runs instead.
func (c *compiler) nextInWindow(nextWord, endWord int, slow bin.Label) {
	c.loadWord(nextWord)
	c.Tee(c.scratch)
	c.loadWord(endWord)
	c.Op(bin.I64Eq)
	c.BrIf(slow, bin.Unlikely)
	c.Get(c.scratch)
	c.Op(bin.I32WrapI64)
}

func (c *compiler) advanceWindow(nextWord int) {
	c.Get(frame)
	c.Get(c.scratch)
	c.with(bin.I64Add, 1)
	c.Access(bin.I64Store, uint32(8*nextWord))
}
