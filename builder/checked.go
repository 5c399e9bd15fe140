package builder

import (
	"fmt"
	"math"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Checked returns x op y. The run fails if that divides by zero, or if the true result does not fit the type.
func (b *Builder) Checked(t Type, op Op, x, y Value) Value {
	if op == Div || op == Rem || op == FloorDiv || op == FloorRem {
		b.FailIf(y, Equal, b.Const(0), b.builtinFault(FaultSpec{Name: "division_by_zero", Message: "division by zero"}))
	}
	result := b.Binary(op, x, y)
	if !b.fits(x, ir.I32) || !b.fits(y, ir.I32) {
		b.checkOverflow(op, x, y, result)
	}
	if b.fits(result, t.lower()) {
		return result
	}
	low, high := t.lower().Bounds()
	outside := b.builtinFault(FaultSpec{Name: fmt.Sprint("above_", high), Explain: func(result, _, _ int64) (string, string) {
		return fmt.Sprintf("the result %d is outside the range from %d to %d", result, low, high), ""
	}})
	wrapped := b.Wrap(t, result)
	b.FailIf(result, NotEqual, wrapped, outside)
	return wrapped
}

// checkOverflow fails if the result of an operation has wrapped at 64 bits. Each test has x as its first operand
// when it fails, and y as its detail, so that the message can show both.
func (b *Builder) checkOverflow(op Op, x, y, result Value) {
	symbol := [...]string{Add: "+", Sub: "-", Mul: "*", Div: "/", FloorDiv: "/", ShiftRight: ""}[op]
	if symbol == "" {
		return
	}
	overflow := b.builtinFault(FaultSpec{Name: "overflow" + symbol, Explain: func(x, _, y int64) (string, string) {
		return fmt.Sprintf("%d %s %d does not fit in 64 bits", x, symbol, y), ""
	}})
	if !x.operand.IsRegister() && y.operand.IsRegister() && (op == Add || op == Mul) {
		x, y = y, x
	}
	if constant, isConst := y.Const(); isConst {
		low, high := safeOperands(op, constant)
		if low > math.MinInt64 {
			b.FailIf(x, Less, b.Const(low), overflow, y)
		}
		if high < math.MaxInt64 {
			b.FailIf(x, Greater, b.Const(high), overflow, y)
		}
		return
	}
	zero := b.Const(0)
	switch op {
	case Add, Sub: // The bounds of x depend on y alone, so a loop that keeps y works them out once.
		negative := b.Binary(And, y, b.Binary(ShiftRight, y, b.Const(63)))
		positive := b.Binary(Sub, y, negative)
		inverse, downward, upward := Sub, negative, positive
		if op == Sub {
			inverse, downward, upward = Add, positive, negative
		}
		b.FailIf(x, Less, b.Binary(inverse, b.Const(math.MinInt64), downward), overflow, y)
		b.FailIf(x, Greater, b.Binary(inverse, b.Const(math.MaxInt64), upward), overflow, y)
	case Mul:
		b.FailIf(x, NotEqual, b.Select(y, Equal, zero, x, b.Binary(Div, result, y)), overflow, y)
		fallthrough // The lowest number times -1 passes that test, since its division wraps too.
	default:
		b.FailIf(b.Select(y, Equal, b.Const(-1), x, zero), Equal, b.Const(math.MinInt64), overflow, y)
	}
}

// safeOperands returns the range of those x for which x op constant fits 64 bits.
func safeOperands(op Op, constant int64) (low, high int64) {
	low, high = math.MinInt64, math.MaxInt64
	switch {
	case op == Add && constant > 0:
		high -= constant
	case op == Add:
		low -= constant
	case op == Sub && constant > 0:
		low += constant
	case op == Sub:
		high += constant
	case (op == Mul || op == Div || op == FloorDiv) && constant == -1:
		low++
	case op == Mul && constant > 0:
		return low / constant, high / constant
	case op == Mul && constant < 0:
		return high / constant, low / constant
	}
	return low, high
}
