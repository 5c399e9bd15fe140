package wasm

import (
	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	bin "github.com/esorun/esorun/internal/engine/native/wasmbin"
)

// save brings the frame up to date before the function returns.
func (c *compiler) save(live flow.Set) {
	for register := range (live & c.assigned).Members() {
		offset := c.home(ir.TempAt(register))
		c.Get(c.registers[register])
		c.Access(bin.I64Store, offset)
	}
	c.Get(frame)
	c.Get(c.fuel)
	c.Access(bin.I64Store, 8*abi.Fuel)
	if c.hasStack {
		c.Get(frame)
		c.Get(c.stackPointer)
		c.Access(bin.I32Store, 8*abi.StackPointer) // The high half of an address is zero.
	}
}

func (c *compiler) reload(live flow.Set) {
	for register := range (live & c.touched).Members() {
		c.Access(bin.I64Load, c.home(ir.TempAt(register)))
		c.Set(c.registers[register])
	}
}

// leave returns to Go at a new site, which resumes at the next entry.
func (c *compiler) leave(reason abi.Reason) { c.leaveWith(reason, c.live[c.index]) }

// leaveForGood returns to Go at a new site that ends the run, and reads only those registers.
func (c *compiler) leaveForGood(reason abi.Reason, read flow.Set) { c.leaveWith(reason, read|c.kept) }

func (c *compiler) leaveWith(reason abi.Reason, live flow.Set) {
	c.save(live)
	c.Const64(^int64(len(c.sites)))
	c.Op(bin.Return)
	c.sites = append(c.sites, abi.Site{Reason: reason, Resume: c.entry, Block: int32(c.block.ID), Index: int32(c.index)})
}

// leaveIf returns to Go if the value on the stack is not zero, and resumes after that.
func (c *compiler) leaveIf(reason abi.Reason) {
	c.If(bin.Unlikely)
	c.leave(reason)
	c.End()
	c.placeEntry()
}

// leaveUnless emits the quick way of an instruction, which may branch to slow. Then the machine executes the instruction.
func (c *compiler) leaveUnless(quickWay func(slow, done bin.Label)) {
	done := c.labelOfEntry(c.entry)
	quickWay(c.Block(c.NewLabel()), done)
	c.Br(done)
	c.End()
	c.leave(abi.Execute)
	c.placeEntry()
}

// checkFloor precedes a push.
func (c *compiler) checkFloor() {
	c.Get(c.stackPointer)
	c.getAddress(abi.StackFloor)
	c.Op(bin.I32LeU)
	c.leaveIf(abi.Descend)
}

// checkCeiling precedes a pop.
func (c *compiler) checkCeiling() {
	c.Get(c.stackPointer)
	c.getAddress(abi.StackCeiling)
	c.Op(bin.I32GeU)
	c.leaveIf(abi.Ascend)
}

// push moves what getValue pushes to the machine's call stack.
func (c *compiler) push(getValue func()) {
	c.moveStackPointer(-8)
	c.Get(c.stackPointer)
	getValue()
	c.Access(bin.I64Store, 0)
}

// pop moves the newest entry of the machine's call stack to the stack of values.
func (c *compiler) pop() {
	c.Get(c.stackPointer)
	c.Access(bin.I64Load, 0)
	c.moveStackPointer(8)
}

func (c *compiler) moveStackPointer(bytes int32) {
	c.Get(c.stackPointer)
	c.Const32(bytes)
	c.Op(bin.I32Add)
	c.Set(c.stackPointer)
}
