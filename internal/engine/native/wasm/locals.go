package wasm

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	bin "github.com/esorun/esorun/internal/engine/native/wasmbin"
)

// function is the state of the region that is being lowered.
type function struct {
	region region
	labels

	locals            []bin.Type
	fuel              bin.Local
	scratch, spare    bin.Local         // within one instruction, or on the way of a Return
	stackPointer      bin.Local         // if hasStack
	words             map[int]bin.Local // by index in the frame: those that only Go changes
	registers         [Registers]bin.Local
	touched, assigned flow.Set // any other register stays in the frame
	hasStack          bool
}

func (c *compiler) startFunction(r region) {
	c.Reset()
	c.prologue.Reset()
	c.function = function{region: r, words: map[int]bin.Local{}}
	for _, block := range c.blocksOf(r) {
		exit := &block.Exit
		c.touched |= c.liveness.SetOf(exit.A) | c.liveness.SetOf(exit.B)
		c.hasStack = c.hasStack || exit.Kind == ir.Call || exit.Kind == ir.Return
		for i := range block.Instrs {
			in := &block.Instrs[i]
			c.touched, c.assigned = c.touched|c.liveness.ReadBy(in), c.assigned|c.liveness.SetOf(in.Dst)
			c.hasStack = c.hasStack || in.Op == ir.Push || in.Op == ir.Pop
		}
	}
	c.touched |= c.assigned
	for register := range c.touched.Members() {
		c.registers[register] = c.newLocal(bin.I64)
	}
	c.scratch, c.spare, c.fuel = c.newLocal(bin.I64), c.newLocal(bin.I64), c.loadAtStart(abi.Fuel, bin.I64, 0)
	if c.hasStack {
		c.stackPointer = c.loadAtStart(abi.StackPointer, bin.I32, 0)
	}
}

func (c *compiler) newLocal(t bin.Type) bin.Local {
	c.locals = append(c.locals, t)
	return sought + bin.Local(len(c.locals))
}

// loadAtStart returns a new local that starts as a word of the frame. An address takes 32 bits, and may get a number added.
func (c *compiler) loadAtStart(word int, t bin.Type, addend int32) bin.Local {
	local, p := c.newLocal(t), &c.prologue
	p.Get(frame)
	if t == bin.I64 {
		p.Access(bin.I64Load, uint32(8*word))
	} else {
		p.Access(bin.I32Load, uint32(8*word))
		p.Const32(addend)
		p.Op(bin.I32Add)
	}
	p.Set(local)
	return local
}

func (c *compiler) getCached(word int, t bin.Type, addend int32) {
	if _, isLoaded := c.words[word]; !isLoaded {
		c.words[word] = c.loadAtStart(word, t, addend)
	}
	c.Get(c.words[word])
}

// getWord pushes a word of the frame that only Go changes.
func (c *compiler) getWord(word int) { c.getCached(word, bin.I64, 0) }

// getAddress is getWord for an address.
func (c *compiler) getAddress(word int) { c.getCached(word, bin.I32, 0) }

// loadWord pushes any word of the frame.
func (c *compiler) loadWord(word int) {
	c.Get(frame)
	c.Access(bin.I64Load, uint32(8*word))
}

// with applies an instruction to the value on the stack and a constant.
func (c *compiler) with(op bin.Op, constant int64) {
	c.Const64(constant)
	c.Op(op)
}

func isInLocal(operand ir.Operand) bool {
	return operand.Kind() == ir.Temp && operand.Index() < Registers
}

// get pushes an operand.
func (c *compiler) get(operand ir.Operand) {
	switch value, isConst := c.program.ConstValue(operand); {
	case isConst:
		c.Const64(value)
	case isInLocal(operand):
		c.Get(c.registers[operand.Index()])
	default:
		c.Access(bin.I64Load, c.home(operand))
	}
}

// assign gives an operand the value that compute pushes.
func (c *compiler) assign(dst ir.Operand, compute func()) {
	if isInLocal(dst) {
		compute()
		c.Set(c.registers[dst.Index()])
		return
	}
	offset := c.home(dst)
	compute()
	c.Access(bin.I64Store, offset)
}

// home pushes an address and returns an offset, which add up to where Go looks for an operand.
func (c *compiler) home(register ir.Operand) (offset uint32) {
	if register.Kind() == ir.Cell {
		return c.element(abi.MemoryWord(ir.CellMemory, abi.Origin), ir.I64, nil, int64(register.Index()))
	}
	c.Get(frame)
	return uint32(8 * (abi.FirstRegister(c.program) + c.program.Slot(register)))
}

// An access adds a constant offset for free, but none that is negative. So the local of an origin lies this much too low.
// Go keeps nothing in the first 12 KiB of its memory, so no address wraps below zero for that.
const originBias = 4096

// element pushes an address and returns an offset, which add up to the place of an element. Its index is a constant,
// plus what getIndex pushes unless that is nil.
func (c *compiler) element(originWord int, t ir.Type, getIndex func(), constant int64) (offset uint32) {
	c.getCached(originWord, bin.I32, -originBias)
	most := int32(1 << 30)
	if getIndex != nil {
		getIndex()
		c.Op(bin.I32WrapI64)
		if t.Size() > 1 {
			c.Const32(int32(bits.TrailingZeros64(uint64(t.Size()))))
			c.Op(bin.I32Shl)
		}
		c.Op(bin.I32Add)
		most = 2 * originBias
	}
	displacement := int32(constant*t.Size() + originBias)
	if displacement < 0 || displacement > most {
		c.Const32(displacement)
		c.Op(bin.I32Add)
		return 0
	}
	return uint32(displacement)
}

// elementOf is element for the index A + Offset of an instruction.
func (c *compiler) elementOf(in *ir.Instr, originWord int, t ir.Type) (offset uint32) {
	if base, isConst := c.program.ConstValue(in.A); isConst {
		return c.element(originWord, t, nil, base+int64(in.Offset))
	}
	return c.element(originWord, t, func() { c.get(in.A) }, int64(in.Offset))
}
