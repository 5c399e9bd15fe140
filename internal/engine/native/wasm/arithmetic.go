package wasm

import (
	"github.com/esorun/esorun/internal/engine/ir"
	bin "github.com/esorun/esorun/internal/engine/native/wasmbin"
)

var binaryOps = [...]bin.Op{
	ir.Add: bin.I64Add, ir.Sub: bin.I64Sub, ir.Mul: bin.I64Mul, ir.And: bin.I64And, ir.Shift: bin.I64ShrS,
	ir.Div: bin.I64DivS, ir.Rem: bin.I64RemS, ir.DivPositive: bin.I64DivS, ir.RemPositive: bin.I64RemS,
}

// compute pushes the result of an instruction that only computes.
func (c *compiler) compute(in *ir.Instr) {
	switch in.Op {
	case ir.Move:
		c.get(in.A)
	case ir.Wrap:
		c.get(in.A)
		c.reduce(in.Type)
	case ir.Compare:
		c.compare(in.Type, in.A, in.Cond, in.B)
		c.Op(bin.I64ExtendI32U)
	case ir.Select:
		c.get(in.C)
		c.get(in.D)
		c.compare(in.Type, in.A, in.Cond, in.B)
		c.Op(bin.Select)
	default:
		c.get(in.A)
		c.get(in.B)
		c.Op(binaryOps[in.Op])
	}
}

// reduce wraps the value on the stack to a type.
func (c *compiler) reduce(t ir.Type) {
	switch t {
	case ir.I64:
	case ir.I32:
		c.Op(bin.I32WrapI64)
		c.Op(bin.I64ExtendI32S)
	default:
		c.with(bin.I64And, t.Wrap(-1))
	}
}

// divide keeps 0 and -1 from the instruction, which traps on the one and can on the other. For both, the quotient is
// the product and the remainder is 0. The browser turns a division by a constant into a multiplication.
func (c *compiler) divide(in *ir.Instr) {
	divide := func() { c.compute(in) }
	if divisor, isConst := c.program.ConstValue(in.B); isConst && divisor != 0 && divisor != -1 {
		c.assign(in.Dst, divide)
		return
	}
	c.get(in.B)
	c.with(bin.I64Add, 1)
	c.with(bin.I64GtU, 1)
	c.If(bin.Likely)
	c.assign(in.Dst, divide)
	c.Else()
	instead := ir.Instr{Op: ir.Mul, A: in.A, B: in.B}
	if in.Op == ir.Rem {
		instead = ir.Instr{Op: ir.Move, A: ir.None}
	}
	c.assign(in.Dst, func() { c.compute(&instead) })
	c.End()
}

// comparisons has the instructions for 32 and for 64 bits.
var comparisons = [...]struct{ narrow, wide bin.Op }{
	ir.Equal: {bin.I32Eq, bin.I64Eq}, ir.NotEqual: {bin.I32Ne, bin.I64Ne},
	ir.Less: {bin.I32LtS, bin.I64LtS}, ir.GreaterEqual: {bin.I32GeS, bin.I64GeS},
	ir.Greater: {bin.I32GtS, bin.I64GtS}, ir.LessEqual: {bin.I32LeS, bin.I64LeS},
	ir.Below: {bin.I32LtU, bin.I64LtU}, ir.AboveEqual: {bin.I32GeU, bin.I64GeU},
	ir.Above: {bin.I32GtU, bin.I64GtU}, ir.BelowEqual: {bin.I32LeU, bin.I64LeU},
	ir.NoBits: {bin.I32Eq, bin.I64Eq}, ir.AnyBits: {bin.I32Ne, bin.I64Ne},
}

// compare pushes 1 if a cond b holds for as many low bits as a type has, and else 0.
func (c *compiler) compare(width ir.Type, a ir.Operand, cond ir.Cond, b ir.Operand) {
	c.get(a)
	if cond.TestsBits() {
		c.get(b)
		c.Op(bin.I64And)
		b = ir.None
	}
	c.keepLowBits(width)
	c.get(b)
	c.keepLowBits(width)
	if width == ir.I64 {
		c.Op(comparisons[cond].wide)
	} else {
		c.Op(comparisons[cond].narrow)
	}
}

// keepLowBits makes a narrow value the high end of an I32, which orders it rightly with and without sign.
func (c *compiler) keepLowBits(width ir.Type) {
	if width == ir.I64 {
		return
	}
	c.Op(bin.I32WrapI64)
	if unused := 32 - 8*width.Size(); unused > 0 {
		c.Const32(int32(unused))
		c.Op(bin.I32Shl)
	}
}
