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

// site returns a site for the current instruction.
func (c *compiler) site(reason abi.Reason) abi.Site {
	return abi.Site{Reason: reason, Block: int32(c.block.ID), Index: int32(c.index)}
}

// leaveFor returns to Go at a new site.
func (c *compiler) leaveFor(site abi.Site) {
	c.sites = append(c.sites, site)
	c.leaveAt(len(c.sites) - 1)
}

func (c *compiler) leaveAt(site int) {
	c.Mov(rax, x86.Imm(int64(site)))
	c.Jump(c.leave)
}

// stub is a rare path that only returns to Go. Most are, so they need no closure.
type stub struct {
	jump x86.Forward
	site int32
}

// leaveIf returns to Go at a new site if cond holds. The code resumes after the jump, unless the caller
// changes that in the site that it gets.
func (c *compiler) leaveIf(cond x86.Cond, reason abi.Reason) *abi.Site {
	site := c.site(reason)
	jump := c.JumpForwardIf(cond)
	site.Resume = c.Len()
	c.stubs, c.sites = append(c.stubs, stub{jump: jump, site: int32(len(c.sites))}), append(c.sites, site)
	return &c.sites[len(c.sites)-1]
}

func (c *compiler) emitStubs() {
	for _, s := range c.stubs {
		c.Land(s.jump)
		c.leaveAt(int(s.site))
	}
}

// rarely jumps, if cond holds, to code that emit will place after the program.
func (c *compiler) rarely(cond x86.Cond, emit func()) {
	start := c.NewLabel()
	c.JumpIf(cond, start)
	c.cold = append(c.cold, func() {
		c.Bind(start)
		emit()
	})
}

// executeIf has the machine execute the current instruction if cond holds.
func (c *compiler) executeIf(cond x86.Cond) *abi.Site { return c.leaveIf(cond, abi.Execute) }

// checkFloor precedes a push or a call.
func (c *compiler) checkFloor() {
	c.Op(x86.Cmp, rsp, frameWord(abi.StackFloor))
	c.leaveIf(x86.BelowEqual, abi.Descend)
}

// checkCeiling precedes a pop or a return.
func (c *compiler) checkCeiling() {
	c.Op(x86.Cmp, rsp, frameWord(abi.StackCeiling))
	c.leaveIf(x86.AboveEqual, abi.Ascend)
}
