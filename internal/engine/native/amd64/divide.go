package amd64

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

func (c *compiler) divide(in *ir.Instr) {
	divisor, isConst := c.program.ConstValue(in.B)
	if !isConst || -1 <= divisor && divisor <= 1 {
		c.divideByAnything(in)
		return
	}
	magnitude := uint64(max(divisor, -divisor))
	dividend := x86.R(c.inRegister(c.operand(in.A), x86.RCX))
	if isPowerOfTwo(magnitude) {
		c.quotientByShift(dividend, bits.TrailingZeros64(magnitude))
	} else {
		c.quotientByReciprocal(dividend, magnitude)
	}
	switch {
	case in.Op == ir.Rem:
		c.Mov(rax, x86.Imm(-int64(magnitude)))
		c.Imul(x86.RDX, rax)
		c.Op(x86.Add, rdx, dividend)
	case divisor < 0:
		c.Neg(rdx)
	}
	c.Mov(c.operand(in.Dst), rdx)
}

// quotientByShift leaves dividend / 2^exponent in RDX. A shift rounds down, so a negative dividend
// first gets the divisor less one added.
func (c *compiler) quotientByShift(dividend x86.Operand, exponent int) {
	c.Mov(rdx, dividend)
	if exponent > 1 {
		c.Shift(x86.Sar, x86.RDX, 63)
	}
	c.Shift(x86.Shr, x86.RDX, 64-exponent)
	c.Op(x86.Add, rdx, dividend)
	c.Shift(x86.Sar, x86.RDX, exponent)
}

// quotientByReciprocal leaves dividend / divisor in RDX, by Granlund and Montgomery's method: multiply
// by 2^(64+shift) / divisor, rounded up, and add one if the dividend is negative.
func (c *compiler) quotientByReciprocal(dividend x86.Operand, divisor uint64) {
	shift := bits.Len64(divisor) - 1
	reciprocal, _ := bits.Div64(1<<shift, 0, divisor)
	c.Mov(rax, x86.Imm(int64(reciprocal+1)))
	c.ImulWide(dividend)
	c.Op(x86.Add, rdx, dividend) // The reciprocal has its top bit set, so IMUL took it as 2^64 less.
	c.Shift(x86.Sar, x86.RDX, shift)
	c.Mov(rax, dividend)
	c.Shift(x86.Sar, x86.RAX, 63)
	c.Op(x86.Sub, rdx, rax)
}

// divideByAnything keeps 0 and -1 from IDIV, which faults on the one and can overflow on the other.
// For both, the quotient is the product and the remainder is 0.
func (c *compiler) divideByAnything(in *ir.Instr) {
	done := c.NewLabel()
	divisor := c.inRegister(c.operand(in.B), x86.RCX)
	c.Mov(rax, c.operand(in.A))
	c.Lea(x86.RDX, x86.At(divisor, 1))
	c.Op(x86.Cmp, rdx, x86.Imm(1))
	c.rarely(x86.BelowEqual, func() {
		c.Imul(x86.RAX, x86.R(divisor))
		c.Mov(rdx, x86.Imm(0))
		c.Jump(done)
	})
	c.Idiv(x86.R(divisor))
	c.Bind(done)
	c.takeDivisionResult(in)
}

func (c *compiler) divideByPositive(in *ir.Instr) {
	c.Mov(rax, c.operand(in.A))
	c.Idiv(c.notConstant(c.operand(in.B), x86.RCX))
	c.takeDivisionResult(in)
}

func (c *compiler) takeDivisionResult(in *ir.Instr) {
	if in.Op == ir.Rem || in.Op == ir.RemPositive {
		c.Mov(c.operand(in.Dst), rdx)
	} else {
		c.Mov(c.operand(in.Dst), rax)
	}
}
