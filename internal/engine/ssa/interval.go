package ssa

import (
	"math"
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
)

// interval is the lattice of range analysis: the values from low to high.
//
// A value is counted if it is a small number plus small steps. No run that can be waited for takes it
// anywhere near an overflow, so a counter that starts at 0 and goes up is never negative, whatever ends its loop.
type interval struct {
	low, high int64
	isCounted bool
}

const (
	maxSmall   = 1 << 60
	maxStep    = 1 << 8
	maxCounted = 1 << 61 // It takes 2^52 steps to get here from a small number.
)

var (
	anything = interval{low: math.MinInt64, high: math.MaxInt64}
	nothing  = interval{low: math.MaxInt64, high: math.MinInt64, isCounted: true}
)

func between(low, high int64) interval {
	if low > high {
		return nothing
	}
	return interval{low: low, high: high, isCounted: -maxSmall <= low && high <= maxSmall}
}

func exactly(value int64) interval { return between(value, value) }

func rangeOfType(t ir.Type) interval { return between(t.Bounds()) }

func (r interval) isEmpty() bool { return r.low > r.high }

func (r interval) within(outer interval) bool { return outer.low <= r.low && r.high <= outer.high }

func (r interval) contains(value int64) bool { return r.low <= value && value <= r.high }

func (r interval) union(other interval) interval {
	return interval{low: min(r.low, other.low), high: max(r.high, other.high), isCounted: r.isCounted && other.isCounted}
}

func (r interval) clamp(low, high int64) interval {
	clamped := between(max(r.low, low), min(r.high, high))
	clamped.isCounted = clamped.isCounted || r.isCounted
	return clamped
}

// widen returns a superset of next. A bound that has moved since r jumps to the next of a few thresholds, so
// that the analysis of a loop ends.
func (r interval) widen(next interval) interval {
	if r.isEmpty() {
		return next
	}
	wider := r.union(next)
	if wider.low < r.low {
		wider.low = firstThreshold(wider.low, ir.LessEqual, 0, -1, math.MinInt32, -maxCounted, math.MinInt64)
	}
	if wider.high > r.high {
		wider.high = firstThreshold(wider.high, ir.GreaterEqual, math.MaxInt32-1, math.MaxUint32, maxCounted, math.MaxInt64-1, math.MaxInt64)
	}
	return wider
}

func firstThreshold(bound int64, covers ir.Cond, thresholds ...int64) int64 {
	for !covers.Holds(thresholds[0], bound) {
		thresholds = thresholds[1:]
	}
	return thresholds[0]
}

func (r interval) plus(other interval) interval {
	step := between(-maxStep, maxStep)
	if r.isCounted && other.within(step) {
		return interval{low: max(r.low+other.low, -maxCounted), high: min(r.high+other.high, maxCounted), isCounted: true}
	}
	low, high := r.low+other.low, r.high+other.high
	if (low < r.low) != (other.low < 0) || (high < r.high) != (other.high < 0) {
		return anything
	}
	return between(low, high)
}

func (r interval) negated() interval {
	if r.low == math.MinInt64 {
		return anything
	}
	return between(-r.high, -r.low)
}

func (r interval) times(other interval) interval {
	product := nothing
	for _, x := range [...]int64{r.low, r.high} {
		for _, y := range [...]int64{other.low, other.high} {
			if overflow, low := bits.Mul64(magnitude(x), magnitude(y)); overflow != 0 || low > math.MaxInt64 {
				return anything
			}
			product = product.union(exactly(x * y))
		}
	}
	return product
}

func magnitude(x int64) uint64 { return uint64(max(x, -x)) }

func (r interval) quotient(divisor interval) interval {
	switch {
	case divisor.low > 0:
		return between(min(r.low/divisor.low, r.low/divisor.high), max(r.high/divisor.low, r.high/divisor.high))
	case divisor.low == 0:
		return r.union(exactly(0))
	}
	return r.union(r.negated()).union(exactly(0))
}

func (r interval) remainder(divisor interval) interval {
	greatest := int64(max(magnitude(divisor.low), magnitude(divisor.high), 1) - 1)
	return r.union(exactly(0)).clamp(-greatest, greatest)
}

func (r interval) and(other interval) interval {
	result := anything
	for _, operand := range [...]interval{r, other} {
		if operand.low >= 0 {
			result = result.clamp(0, operand.high)
		}
	}
	return result
}

// given returns the part of r whose values can stand in that relation to some value of other.
func (r interval) given(cond ir.Cond, other interval) interval {
	if other.isEmpty() {
		return nothing
	}
	switch cond {
	case ir.Equal:
		return r.clamp(other.low, other.high)
	case ir.NotEqual:
		if other.low == other.high && r.low == other.low {
			return r.given(ir.Greater, other)
		} else if other.low == other.high && r.high == other.low {
			return r.given(ir.Less, other)
		}
	case ir.Less:
		if other.high == math.MinInt64 {
			return nothing
		}
		return r.clamp(math.MinInt64, other.high-1)
	case ir.LessEqual:
		return r.clamp(math.MinInt64, other.high)
	case ir.Greater:
		if other.low == math.MaxInt64 {
			return nothing
		}
		return r.clamp(other.low+1, math.MaxInt64)
	case ir.GreaterEqual:
		return r.clamp(other.low, math.MaxInt64)
	case ir.Below, ir.BelowEqual:
		if other.low >= 0 {
			return r.clamp(0, math.MaxInt64).given(signed[cond], other)
		}
	case ir.Above, ir.AboveEqual:
		if other.low >= 0 && r.low >= 0 {
			return r.given(signed[cond], other)
		}
	}
	return r
}

// signed gives the condition that means the same as an unsigned one between values that are not negative.
var signed = [...]ir.Cond{ir.Below: ir.Less, ir.BelowEqual: ir.LessEqual, ir.Above: ir.Greater, ir.AboveEqual: ir.GreaterEqual}

// mayHold reports whether a cond b can be true.
func mayHold(a interval, cond ir.Cond, b interval) bool {
	return !a.given(cond, b).isEmpty() && !b.given(cond.Mirrored(), a).isEmpty()
}
