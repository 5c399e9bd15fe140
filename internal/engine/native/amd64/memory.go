package amd64

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

// An access tries four ways, each rarer than the one before:
//
//  1. The address lies in the fast part of the window, whose start is a constant: one comparison.
//  2. It lies in the rest of the window: it is negative, or may name a cell that is held in a register.
//  3. It lies outside the window and the far range, so the element is zero.
//  4. The machine executes the instruction.

func (c *compiler) load(in *ir.Instr) {
	dst := c.operand(in.Dst)
	done := c.NewLabel()
	element := c.element(in, func(address x86.Reg, access x86.Label) {
		c.viaHeldCells(in, address, func() {
			c.Call(c.loadCell)
			c.Mov(dst, rax)
			c.Jump(done)
		})
		c.JumpIf(c.within(in.Ref, abi.WindowStart, abi.WindowLength, address), access)
		far := c.NewLabel()
		c.JumpIf(c.within(in.Ref, abi.FarStart, abi.FarLength, address), far)
		c.Mov(dst, x86.Imm(0))
		c.Jump(done)
		c.Bind(far)
		c.leaveFor(abi.Site{Reason: abi.Execute, Instr: in, Resume: c.Offset(done)})
	})
	c.move(dst, element)
	c.Bind(done)
}

func (c *compiler) store(in *ir.Instr) {
	value := c.operand(in.B)
	done := c.NewLabel()
	element := c.element(in, func(address x86.Reg, access x86.Label) {
		c.viaHeldCells(in, address, func() {
			c.Mov(rax, value)
			c.Call(c.storeCell)
			c.Jump(done)
		})
		c.JumpIf(c.within(in.Ref, abi.WindowStart, abi.WindowLength, address), access)
		needed := c.NewLabel()
		c.JumpIf(c.within(in.Ref, abi.FarStart, abi.FarLength, address), needed)
		c.JumpIf(c.compare(in.B, ir.Equal, ir.None), done)
		c.Bind(needed)
		c.leaveFor(abi.Site{Reason: abi.Execute, Instr: in, Resume: c.Offset(done)})
	})
	c.move(element, value)
	c.Bind(done)
}

// element checks the address of an access and returns its place, which does not use RAX. Outside emits
// the path for an address that is not in the fast part of the window, which may lead back to the access.
func (c *compiler) element(in *ir.Instr, outside func(address x86.Reg, access x86.Label)) x86.Operand {
	memory := &c.program.Memories[in.Ref]
	if base, isConst := c.program.ConstValue(in.A); isConst {
		address := base + int64(in.Offset)
		if c.program.HasCellsIn(in.Ref) && uint64(address) < uint64(c.program.Cells) {
			return c.operand(ir.CellAt(int(address)))
		}
		if uint64(address) < uint64(memory.Reserved) && x86.Fits32(address*8) {
			return x86.At(c.origin(in.Ref), int32(address*8))
		}
	}
	address := c.inRegister(c.operand(in.A), x86.RCX)
	if in.Offset != 0 {
		c.Lea(x86.RCX, x86.At(address, in.Offset))
		address = x86.RCX
	}
	index := address
	if in.Ref == ir.CellMemory && c.held.cellsEnd > 0 {
		index = x86.RAX
		c.Lea(index, x86.At(address, int32(-c.held.cellsEnd)))
	}
	c.Op(x86.Cmp, x86.R(index), memoryWord(in.Ref, abi.FastLength))
	access := c.NewLabel()
	c.rarely(x86.AboveEqual, func(int32) { outside(address, access) })
	c.Bind(access)
	return x86.Indexed(c.origin(in.Ref), address, 8, 0)
}

func (c *compiler) origin(memory ir.Ref) x86.Reg {
	if memory == ir.CellMemory {
		return originReg
	}
	c.Mov(rdx, memoryWord(memory, abi.Origin))
	return x86.RDX
}

// within sets the flags, and returns the condition code that means that the address is in a span.
func (c *compiler) within(memory ir.Ref, startWord, lengthWord int, address x86.Reg) x86.Cond {
	c.Mov(rax, x86.R(address))
	c.Op(x86.Sub, rax, memoryWord(memory, startWord))
	c.Op(x86.Cmp, rax, memoryWord(memory, lengthWord))
	return x86.Below
}

// viaHeldCells emits access, with the address in RCX, for an address among the cells that are held.
func (c *compiler) viaHeldCells(in *ir.Instr, address x86.Reg, access func()) {
	if in.Ref != ir.CellMemory || len(c.held.cells) == 0 {
		return
	}
	outside := c.NewLabel()
	c.Lea(x86.RAX, x86.At(address, int32(-c.held.cellsStart)))
	c.Op(x86.Cmp, rax, x86.Imm(c.held.cellsEnd-c.held.cellsStart))
	c.JumpIf(x86.AboveEqual, outside)
	c.Mov(rcx, x86.R(address))
	access()
	c.Bind(outside)
}

// emitCellRoutines emits a load into RAX and a store from RAX, for a cell at RCX that may be held.
func (c *compiler) emitCellRoutines() {
	cell := x86.Indexed(originReg, x86.RCX, 8, 0)

	c.loadCell = c.Here()
	c.saveHeld(c.held.cells)
	c.Mov(rax, cell)
	c.Ret()

	c.storeCell = c.Here()
	c.saveHeld(c.held.cells)
	c.Mov(cell, rax)
	c.fetchHeld(c.held.cells)
	c.Ret()
}
