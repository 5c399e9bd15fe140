package wasm

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	bin "github.com/esorun/esorun/internal/engine/native/wasmbin"
)

var (
	loads  = [...]bin.Access{ir.I64: bin.I64Load, ir.I32: bin.I64Load32S, ir.U32: bin.I64Load32U, ir.U16: bin.I64Load16U, ir.U8: bin.I64Load8U}
	stores = [...]bin.Access{ir.I64: bin.I64Store, ir.I32: bin.I64Store32, ir.U32: bin.I64Store32, ir.U16: bin.I64Store16, ir.U8: bin.I64Store8}
)

func (c *compiler) peek(in *ir.Instr) {
	t := c.program.Tape.Type
	c.Access(loads[t], c.elementOf(in, abi.TapeOrigin, t))
}

func (c *compiler) writeTape(in *ir.Instr) {
	t := c.program.Tape.Type
	offset := c.elementOf(in, abi.TapeOrigin, t)
	if in.Op == ir.Bump {
		c.peek(in)
		c.get(in.B)
		c.Op(bin.I64Add)
	} else {
		c.get(in.B)
	}
	c.Access(stores[t], offset)
}

func (c *compiler) reach(in *ir.Instr) {
	bound, beyond := abi.TapeHigh, bin.I64GtS
	if in.Cond == ir.Less {
		bound, beyond = abi.TapeLow, bin.I64LtS
	}
	c.get(in.A)
	c.getWord(bound)
	c.Op(beyond)
	c.leaveIf(abi.Execute)
}

// probesPerTurn is how many elements a Seek tests in a row, if its number of turns allows.
const probesPerTurn = 4

func (c *compiler) seek(in *ir.Instr) {
	t, address := c.program.Tape.Type, c.scratch
	stride, _ := c.program.ConstValue(in.B)
	turns, _ := c.program.ConstValue(in.C)
	probes := probesPerTurn
	if turns%probesPerTurn != 0 {
		probes = 1
	}
	c.get(in.A)
	c.Tee(address)
	c.with(bin.I64Add, stride*turns)
	c.Set(c.spare)

	found, again := c.Block(c.NewLabel()), c.Loop(c.NewLabel())
	for range probes {
		c.Get(address)
		c.with(bin.I64Add, stride)
		c.Set(address)
		c.Access(loads[t], c.element(abi.TapeOrigin, t, func() { c.Get(address) }, int64(in.Offset)))
		c.Op(bin.I64Eqz)
		c.BrIf(found, bin.Even)
	}
	c.Get(address)
	c.Get(c.spare)
	c.Op(bin.I64Ne)
	c.BrIf(again, bin.Even)
	c.End()
	c.End()
	c.assign(in.Dst, func() { c.Get(address) })
}
