package opt

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
)

// simplifyTest rewrites a test for equality in terms of what its operands were computed from.
func (f folder) simplifyTest(a *ir.Operand, cond *ir.Cond, b *ir.Operand) {
	if !cond.TestsEquality() {
		return
	}
	become := func(x ir.Operand, ifEqual ir.Cond, y ir.Operand) {
		if *cond == ir.NotEqual {
			ifEqual = ifEqual.Negated()
		}
		*a, *cond, *b = x, ifEqual, y
	}
	if mask, ok := f.roundsOff(*a, *b); ok {
		become(*b, ir.NoBits, mask)
	} else if mask, ok := f.roundsOff(*b, *a); ok {
		become(*a, ir.NoBits, mask)
	}
	origin := f.originOf(*a)
	if value, isConst := f.program.ConstValue(*b); !isConst || value != 0 || origin == nil || cond.TestsBits() {
		return
	}
	switch mask, isPower := f.maskBelow(origin.B); {
	case origin.Op == ir.Compare:
		become(origin.A, origin.Cond.Negated(), origin.B)
	case origin.Op == ir.Sub:
		become(origin.A, ir.Equal, origin.B)
	case origin.Op == ir.Add && !origin.B.IsRegister():
		addend, _ := f.program.ConstValue(origin.B)
		become(origin.A, ir.Equal, f.program.Const(-addend))
	case origin.Op == ir.Rem && isPower:
		become(origin.A, ir.NoBits, mask)
	}
}

// roundsOff reports whether rounded is x / n * n for a power of two, and returns the bits that this drops.
// It is how a language without a remainder asks for one.
func (f folder) roundsOff(rounded, x ir.Operand) (mask ir.Operand, ok bool) {
	product := f.originOf(rounded)
	if product == nil || product.Op != ir.Mul {
		return ir.None, false
	}
	if quotient := f.originOf(product.A); quotient == nil || quotient.Op != ir.Div || quotient.A != x || quotient.B != product.B {
		return ir.None, false
	}
	return f.maskBelow(product.B)
}

func (f folder) maskBelow(power ir.Operand) (mask ir.Operand, isPower bool) {
	if value, _ := f.program.ConstValue(power); value > 0 && bits.OnesCount64(uint64(value)) == 1 {
		return f.program.Const(value - 1), true
	}
	return ir.None, false
}
