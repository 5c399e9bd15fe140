package wasm

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	bin "github.com/esorun/esorun/internal/engine/native/wasmbin"
)

// A checked access tries four ways, each rarer than the one before. Outside all loops it has only the first and the last.
//
//  1. The address lies below the window's extent, and is not negative: one comparison.
//  2. It lies in the negative part of the window.
//  3. It lies outside the window and the far range, so the element is zero.
//  4. The machine executes the instruction.

func needsBoundsCheck(p *ir.Program, in *ir.Instr) bool {
	if in.Op != ir.Load && in.Op != ir.Store {
		return false
	}
	base, isConst := p.ConstValue(in.A)
	return !isConst || uint64(base+int64(in.Offset)) >= uint64(p.Memories[p.StorageOf(in.Ref)].Reserved)
}

func (c *compiler) accessMemory(in *ir.Instr) {
	if !needsBoundsCheck(c.program, in) {
		c.accessWindow(in)
		return
	}
	c.leaveUnless(func(slow, done bin.Label) {
		c.getIndex(in)
		c.getWord(abi.MemoryWord(in.Ref, abi.Extent))
		c.Op(bin.I64GeU)
		if c.block.Depth == 0 {
			c.BrIf(slow, bin.Unlikely)
		} else {
			c.If(bin.Unlikely)
			c.beyondExtent(in, slow, done)
			c.End()
		}
		c.accessWindow(in)
	})
}

// beyondExtent goes on only for an address in the window.
func (c *compiler) beyondExtent(in *ir.Instr, slow, done bin.Label) {
	c.compareWithSpan(in, abi.WindowStart, abi.WindowLength, bin.I64GeU)
	c.If(bin.Even)
	c.compareWithSpan(in, abi.FarStart, abi.FarLength, bin.I64LtU)
	c.BrIf(slow, bin.Even)
	if in.Op.Loads() {
		c.assign(in.Dst, func() { c.Const64(0) })
	} else {
		c.compare(ir.I64, in.B, ir.NotEqual, ir.None)
		c.BrIf(slow, bin.Even)
	}
	c.Br(done)
	c.End()
}

func (c *compiler) getIndex(in *ir.Instr) {
	if c.get(in.A); in.Offset != 0 {
		c.with(bin.I64Add, int64(in.Offset))
	}
}

// compareWithSpan compares the distance of the address from the start of a span with its length.
func (c *compiler) compareWithSpan(in *ir.Instr, startWord, lengthWord int, comparison bin.Op) {
	c.getIndex(in)
	c.loadWord(abi.MemoryWord(in.Ref, startWord))
	c.Op(bin.I64Sub)
	c.loadWord(abi.MemoryWord(in.Ref, lengthWord))
	c.Op(comparison)
}

func (c *compiler) accessWindow(in *ir.Instr) {
	origin := abi.MemoryWord(c.program.StorageOf(in.Ref), abi.Origin)
	if in.Op.Loads() {
		c.assign(in.Dst, func() { c.Access(bin.I64Load, c.elementOf(in, origin, ir.I64)) })
		return
	}
	offset := c.elementOf(in, origin, ir.I64)
	c.get(in.B)
	c.Access(bin.I64Store, offset)
}
