package amd64

import (
	"math"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

// A checked access tries four ways, each rarer than the one before. Outside all loops it has only the first and
// the last, which take a fifth of the code.
//
//  1. The address lies below the window's extent, and is not negative: one comparison.
//  2. It lies in the negative part of the window.
//  3. It lies outside the window and the far range, so the element is zero.
//  4. The machine executes the instruction.

func (c *compiler) checkedAccess(in *ir.Instr) {
	base, isConst := c.program.ConstValue(in.A)
	if isConst && uint64(base+int64(in.Offset)) < uint64(c.program.Memories[c.program.StorageOf(in.Ref)].Reserved) {
		c.access(in, c.uncheckedElement(in))
		return
	}
	address := c.inRegister(c.operand(in.A), x86.RCX)
	if in.Offset != 0 {
		c.Lea(x86.RCX, x86.At(address, in.Offset))
		address = x86.RCX
	}
	accessWindow := func() { c.access(in, x86.Indexed(c.origin(in.Ref), address, 8, 0)) }
	c.Op(x86.Cmp, x86.R(address), memoryWord(in.Ref, abi.Extent))
	if c.block.Depth == 0 {
		site := c.executeIf(x86.AboveEqual)
		accessWindow()
		site.Resume = c.Len()
		return
	}
	inside, done := c.NewLabel(), c.NewLabel()
	c.rarelyBeyondExtent(in, address, inside, done)
	c.Bind(inside)
	accessWindow()
	c.Bind(done)
}

func (c *compiler) rarelyBeyondExtent(in *ir.Instr, address x86.Reg, inside, done x86.Label) {
	site := c.site(abi.Execute)
	c.rarely(x86.AboveEqual, func() {
		c.JumpIf(c.within(in.Ref, abi.WindowStart, abi.WindowLength, address), inside)
		needed := c.NewLabel()
		c.JumpIf(c.within(in.Ref, abi.FarStart, abi.FarLength, address), needed)
		if in.Op.Loads() {
			c.Mov(c.operand(in.Dst), x86.Imm(0))
			c.Jump(done)
		} else {
			c.JumpIf(c.compare(in.B, ir.Equal, ir.None), done)
		}
		c.Bind(needed)
		site.Resume = c.Offset(done)
		c.leaveFor(site)
	})
}

// access loads or stores an element whose place does not use RAX.
func (c *compiler) access(in *ir.Instr, element x86.Operand) {
	if in.Op.Loads() {
		c.move(c.operand(in.Dst), element)
	} else {
		c.move(element, c.operand(in.B))
	}
}

// uncheckedElement returns the place of an access, which does not use RAX.
func (c *compiler) uncheckedElement(in *ir.Instr) x86.Operand {
	const maxDisplacement = math.MaxInt32 / 8
	base, isConst := c.program.ConstValue(in.A)
	if address := base + int64(in.Offset); isConst && uint64(address) <= maxDisplacement {
		return x86.At(c.origin(in.Ref), int32(8*address))
	}
	index := c.inRegister(c.operand(in.A), x86.RCX)
	if max(in.Offset, -in.Offset) > maxDisplacement {
		c.Lea(x86.RCX, x86.At(index, in.Offset))
		return x86.Indexed(c.origin(in.Ref), x86.RCX, 8, 0)
	}
	return x86.Indexed(c.origin(in.Ref), index, 8, 8*in.Offset)
}

// within sets the flags, and returns the condition code that means that the address is in a span.
func (c *compiler) within(memory ir.Ref, startWord, lengthWord int, address x86.Reg) x86.Cond {
	c.Mov(rax, x86.R(address))
	c.Op(x86.Sub, rax, memoryWord(memory, startWord))
	c.Op(x86.Cmp, rax, memoryWord(memory, lengthWord))
	return x86.Below
}
