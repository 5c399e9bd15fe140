package opt

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
)

// simplify rewrites a pure instruction as far as its constants and the origins of its operands allow.
func (f folder) simplify(in *ir.Instr) {
	p := f.program
	switch in.Op {
	case ir.Move:
		return
	case ir.Select:
		f.simplifySelect(in)
		return
	case ir.Compare:
		f.simplifyTest(&in.A, &in.Cond, &in.B)
	case ir.Add, ir.Mul, ir.And:
		if !in.A.IsRegister() {
			in.A, in.B = in.B, in.A
		}
	}
	a, aIsConst := p.ConstValue(in.A)
	b, bIsConst := p.ConstValue(in.B)
	switch op := in.Op; {
	case !bIsConst:
	case aIsConst:
		becomeMove(in, in.Dst, p.Const(in.Eval(a, b)))
	case b == 0 && (op == ir.Add || op == ir.Sub), b == 1 && (op == ir.Mul || op == ir.Div):
		becomeMove(in, in.Dst, in.A)
	case b == 0 && (op == ir.Mul || op == ir.And):
		becomeMove(in, in.Dst, p.Const(0))
	case op == ir.Sub:
		in.Op, in.B = ir.Add, p.Const(-b)
	}
}

// absorb makes one of "x = y + a" and the "x = x + b" that follows it, and reports whether they are such.
func (f folder) absorb(first, second *ir.Instr) bool {
	if first.Op != ir.Add || second.Op != ir.Add || second.Dst != first.Dst || second.A != first.Dst {
		return false
	}
	a, aIsConst := f.program.ConstValue(first.B)
	b, bIsConst := f.program.ConstValue(second.B)
	if aIsConst && bIsConst {
		first.B = f.program.Const(a + b)
		f.assign(first.Dst) // Its origin is gone.
	}
	return aIsConst && bIsConst
}

func (f folder) simplifySelect(in *ir.Instr) {
	f.simplifyTest(&in.A, &in.Cond, &in.B)
	if holds, isKnown := f.outcome(in.A, in.Cond, in.B); isKnown && !holds {
		becomeMove(in, in.Dst, in.D)
	} else if isKnown || in.C == in.D {
		becomeMove(in, in.Dst, in.C)
	}
}

func (f folder) outcome(a ir.Operand, cond ir.Cond, b ir.Operand) (holds, isKnown bool) {
	x, aIsConst := f.program.ConstValue(a)
	y, bIsConst := f.program.ConstValue(b)
	return cond.Holds(x, y), aIsConst && bIsConst
}

// simplifyTest rewrites a test for equality in terms of what its operands were computed from.
func (f folder) simplifyTest(a *ir.Operand, cond *ir.Cond, b *ir.Operand) {
	if *cond != ir.Equal && *cond != ir.NotEqual {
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
	if value, isConst := f.program.ConstValue(*b); !isConst || value != 0 || origin == nil || *cond >= ir.NoBits {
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

func becomeMove(in *ir.Instr, dst, value ir.Operand) {
	*in = ir.Instr{Op: ir.Move, Dst: dst, A: value, Pos: in.Pos}
}
