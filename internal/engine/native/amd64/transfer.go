package amd64

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

func frameWord(index int) x86.Operand { return x86.At(frameReg, int32(8*index)) }

func memoryWord(memory ir.Ref, word int) x86.Operand { return frameWord(abi.MemoryWord(memory, word)) }

// emitEntry emits the way in from Go. Go's own wrapper restores every register but these two.
func (c *compiler) emitEntry() {
	c.Mov(frameWord(abi.HostSP), rsp)
	c.Mov(frameWord(abi.HostFP), rbp)

	c.Mov(rsp, frameWord(abi.StackPointer))
	c.Mov(x86.R(fuelReg), frameWord(abi.Fuel))
	for _, kept := range c.origins {
		c.Mov(x86.R(kept.register), memoryWord(kept.memory, abi.Origin))
	}
	if c.hasTape {
		c.Mov(x86.R(tapeReg), frameWord(abi.TapeOrigin))
	}
	for i, register := range c.free {
		c.Mov(x86.R(register), c.home(ir.TempAt(i)))
	}
	c.JumpIndirect(frameWord(abi.Resume))
}

// emitLeave emits the way back to Go, which takes the number of the site in RAX.
func (c *compiler) emitLeave() {
	c.leave = c.Here()
	c.Mov(frameWord(abi.SiteNumber), rax)
	c.Mov(frameWord(abi.StackPointer), rsp)
	c.Mov(frameWord(abi.Fuel), x86.R(fuelReg))
	for i, register := range c.free {
		c.Mov(c.home(ir.TempAt(i)), x86.R(register))
	}

	c.Mov(rsp, frameWord(abi.HostSP))
	c.Mov(rbp, frameWord(abi.HostFP))
	c.Ret()
}

// newSite returns the number of a new site, and emits the code that puts it in RAX.
func (c *compiler) newSite(site abi.Site) int {
	number := len(c.sites)
	c.sites = append(c.sites, site)
	c.Mov(rax, x86.Imm(int64(number)))
	return number
}

// leaveFor returns to Go at a new site.
func (c *compiler) leaveFor(site abi.Site) {
	c.newSite(site)
	c.Jump(c.leave)
}

// rarely jumps, if cond holds, to code that emit will place after the program. It gets the place after
// the jump.
func (c *compiler) rarely(cond x86.Cond, emit func(after int32)) {
	start := c.NewLabel()
	c.JumpIf(cond, start)
	after := c.Len()
	c.cold = append(c.cold, func() {
		c.Bind(start)
		emit(after)
	})
}

// executeIf has the machine execute the instruction if cond holds.
func (c *compiler) executeIf(cond x86.Cond, in *ir.Instr) {
	c.rarely(cond, func(after int32) { c.leaveFor(abi.Site{Reason: abi.Execute, Instr: in, Resume: after}) })
}

// checkFloor precedes a push or a call.
func (c *compiler) checkFloor(pos ir.Pos) {
	c.Op(x86.Cmp, rsp, frameWord(abi.StackFloor))
	c.rarely(x86.BelowEqual, func(after int32) { c.leaveFor(abi.Site{Reason: abi.Descend, Pos: pos, Resume: after}) })
}

// checkCeiling precedes a pop or a return.
func (c *compiler) checkCeiling(pos ir.Pos) {
	c.Op(x86.Cmp, rsp, frameWord(abi.StackCeiling))
	c.rarely(x86.AboveEqual, func(after int32) { c.leaveFor(abi.Site{Reason: abi.Ascend, Pos: pos, Resume: after}) })
}
