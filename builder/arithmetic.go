package builder

import (
	"github.com/esorun/esorun/internal/engine/ir"
)

// Op is an operation on two values.
type Op uint8

// The operations. Unless it is [Builder.Checked], a division by zero gives 0 as quotient and as remainder.
const (
	Add Op = iota
	Sub
	Mul
	Div        // rounds toward zero
	Rem        // of Div: it has the sign of the dividend
	FloorDiv   // rounds down
	FloorRem   // of FloorDiv: it has the sign of the divisor
	And        // of the bits
	Or         // likewise
	Xor        // likewise
	ShiftRight // by a constant from 0 to 63, keeping the sign; to shift left, multiply
)

// Cond is a relation between two values.
type Cond uint8

// The relations. The last four compare without sign, which tests both bounds of an index at once.
const (
	Equal Cond = iota
	NotEqual
	Less
	GreaterEqual
	Greater
	LessEqual
	Below
	AboveEqual
	Above
	BelowEqual
)

// Negated returns the relation that holds when c does not.
func (c Cond) Negated() Cond { return c ^ 1 }

func (c Cond) lower() ir.Cond {
	conds := [...]ir.Cond{
		Equal: ir.Equal, NotEqual: ir.NotEqual, Less: ir.Less, GreaterEqual: ir.GreaterEqual, Greater: ir.Greater,
		LessEqual: ir.LessEqual, Below: ir.Below, AboveEqual: ir.AboveEqual, Above: ir.Above, BelowEqual: ir.BelowEqual,
	}
	if int(c) >= len(conds) {
		refuse("%d is no Cond", c)
	}
	return conds[c]
}

// Compare returns 1 if x cond y, and else 0.
func (b *Builder) Compare(x Value, cond Cond, y Value) Value {
	return b.result(ir.U8, ir.Instr{Op: ir.Compare, Cond: cond.lower(), A: b.use(x), B: b.use(y)})
}

// Select returns then if x cond y, and else otherwise.
func (b *Builder) Select(x Value, cond Cond, y, then, otherwise Value) Value {
	t := ir.I64
	if b.fits(otherwise, then.typ) {
		t = then.typ
	} else if b.fits(then, otherwise.typ) {
		t = otherwise.typ
	}
	return b.result(t, ir.Instr{Op: ir.Select, Cond: cond.lower(), A: b.use(x), B: b.use(y), C: b.use(then), D: b.use(otherwise)})
}

// Binary returns x op y, wrapped to 64 bits.
func (b *Builder) Binary(op Op, x, y Value) Value {
	constant, isConst := b.program.ConstValue(b.use(y))
	plain := func(op ir.Op, t ir.Type) Value { return b.result(t, ir.Instr{Op: op, A: b.use(x), B: y.operand}) }
	switch op {
	case Add, Sub, Mul:
		return plain(ringOp(op), ir.I64)
	case Div:
		if isConst && constant > 0 {
			return plain(ir.Div, x.typ)
		}
		return plain(ir.Div, ir.I64)
	case Rem:
		return plain(ir.Rem, x.typ)
	case FloorDiv, FloorRem:
		return b.floored(op, x, y)
	case And:
		if includes(ir.U32, y.typ) {
			return plain(ir.And, y.typ)
		}
		return plain(ir.And, ir.I64)
	case Or: // A sum counts the shared bits twice.
		return b.Binary(Sub, b.Binary(Add, x, y), b.Binary(And, x, y))
	case Xor:
		return b.Binary(Sub, b.Binary(Or, x, y), b.Binary(And, x, y))
	case ShiftRight:
		if !isConst || constant < 0 || constant > 63 {
			refuse("the count of a shift is no constant from 0 to 63")
		}
		return plain(ir.Shift, x.typ)
	}
	refuse("%d is no Op", op)
	return Value{}
}

// ringOp lowers an operation whose low bits depend only on the low bits of its operands.
func ringOp(op Op) ir.Op { return [...]ir.Op{Add: ir.Add, Sub: ir.Sub, Mul: ir.Mul}[op] }

// floored corrects a division that rounds toward zero, where its remainder and the divisor differ in sign.
func (b *Builder) floored(op Op, x, y Value) Value {
	zero := b.Const(0)
	divisor, isConst := y.Const()
	isPositive := isConst && divisor > 0
	if isPositive && op == FloorRem && divisor&(divisor-1) == 0 {
		return b.Binary(And, x, b.Const(divisor-1))
	}
	remainder := b.Binary(Rem, x, y)
	isOff := b.Compare(remainder, Less, zero)
	if !isPositive {
		isOff = b.Select(y, Less, zero, b.Compare(remainder, Greater, zero), isOff)
	}
	if op == FloorDiv {
		return b.Binary(Sub, b.Binary(Div, x, y), isOff)
	}
	return b.Select(isOff, NotEqual, zero, b.Binary(Add, remainder, y), remainder)
}

// Wrapped returns x op y, wrapped to a type.
func (b *Builder) Wrapped(t Type, op Op, x, y Value) Value {
	if op != Add && op != Sub && op != Mul || t == Int64 {
		return b.Wrap(t, b.Binary(op, x, y))
	}
	loose := b.result(ir.I64, ir.Instr{Op: ringOp(op), A: b.lowBits(t.lower(), x), B: b.lowBits(t.lower(), y)})
	wrapped := b.Wrap(t, loose)
	wrapped.loose = loose.operand
	return wrapped
}
