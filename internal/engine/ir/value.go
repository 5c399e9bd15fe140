package ir

import "math"

// Type is the range of the tape's elements, or of the result of [Wrap].
type Type uint8

// The types: signed or unsigned, and their bits.
const (
	I64 Type = iota
	I32
	U32
	U16
	U8
)

// Size returns the bytes that an element takes.
func (t Type) Size() int64 { return [...]int64{I64: 8, I32: 4, U32: 4, U16: 2, U8: 1}[t] }

// Wrap reduces value to the type's range.
func (t Type) Wrap(value int64) int64 {
	switch t {
	case I32:
		return int64(int32(value))
	case U32:
		return int64(uint32(value))
	case U16:
		return int64(uint16(value))
	case U8:
		return int64(uint8(value))
	}
	return value
}

// Bounds returns the lowest and the highest value of the type.
func (t Type) Bounds() (low, high int64) {
	switch t {
	case I64:
		return math.MinInt64, math.MaxInt64
	case I32:
		return math.MinInt32, math.MaxInt32
	}
	return 0, t.Wrap(-1)
}

// Cond is a relation between two values.
type Cond uint8

// The conditions, each beside its opposite. Below and Above compare without sign, which tests
// both bounds of an index at once.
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
	NoBits // the two have no bit in common
	AnyBits
)

// Negated returns the condition that holds when c does not.
func (c Cond) Negated() Cond { return c ^ 1 }

// Mirrored returns the condition that means the same with the operands swapped.
func (c Cond) Mirrored() Cond {
	return [...]Cond{Equal, NotEqual, Greater, LessEqual, Less, GreaterEqual, Above, BelowEqual, Below, AboveEqual, NoBits, AnyBits}[c]
}

// TestsBits reports whether c is [NoBits] or [AnyBits].
func (c Cond) TestsBits() bool { return c == NoBits || c == AnyBits }

// TestsEquality reports whether c is [Equal] or [NotEqual].
func (c Cond) TestsEquality() bool { return c == Equal || c == NotEqual }

// Holds reports whether a and b are so related.
func (c Cond) Holds(a, b int64) bool {
	var holds bool
	switch c &^ 1 {
	case Equal:
		holds = a == b
	case Less:
		holds = a < b
	case Greater:
		holds = a > b
	case Below:
		holds = uint64(a) < uint64(b)
	case Above:
		holds = uint64(a) > uint64(b)
	case NoBits:
		holds = a&b == 0
	}
	return holds != (c&1 == 1)
}

// Eval computes a pure instruction other than [Select]. It is the definition that the optimiser
// and the back ends follow.
func (in *Instr) Eval(a, b int64) int64 {
	switch in.Op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div, DivPositive:
		if b == 0 {
			return 0
		}
		return a / b
	case Rem, RemPositive:
		if b == 0 {
			return 0
		}
		return a % b
	case And:
		return a & b
	case Shift:
		return a >> (b & 63)
	case Compare:
		if in.Cond.Holds(a, b) {
			return 1
		}
		return 0
	case Wrap:
		return in.Type.Wrap(a)
	}
	return a
}
