package ssa

import "github.com/esorun/esorun/internal/engine/ir"

// This file computes, ahead of a loop, what a value is in its first turn and at most in its last. The
// conditions keep every distance far below 2^63, so a value that starts and ends between 0 and 2^63 lies
// between its extremes in every turn.

// Bounds on a loop whose checks are hoisted.
const (
	maxSpan  = 1 << 32 // how far its counter moves, and its stride
	maxBound = 1 << 60 // the magnitude of what its counter is compared with
)

func (h *hoister) compute(in ir.Instr) ir.Operand {
	in.Pos = h.loop.header.Exit.Pos
	return h.emit(&h.code, in)
}

func (h *hoister) binary(op ir.Op, x, y ir.Operand) ir.Operand {
	return h.compute(ir.Instr{Op: op, A: x, B: y})
}

// first returns what an invariant or linear value is in the first turn.
func (h *hoister) first(value ir.Operand) ir.Operand {
	def := h.defs.of(value)
	switch {
	case !h.loop.contains(def.block):
		return value
	case def.phi != nil:
		return def.phi.Args[def.block.PredIndex(h.loop.preheader)]
	case h.atStart[value] == ir.None:
		in := h.speculative(*def.instr)
		for _, input := range in.Inputs() {
			*input = h.first(*input)
		}
		h.atStart[value] = h.compute(in)
	}
	return h.atStart[value]
}

// hasLast reports whether the exit test bounds how far a value moves before a block runs for the last time.
func (h *hoister) hasLast(v linear, block *Block) bool {
	if !h.hasExit {
		return false
	}
	if v.phi == h.exit.variable.phi {
		return v.stride == ir.None || h.exit.passed.dominates(block)
	}
	return h.exit.variable.movesByOne() && (v.stride == ir.None || magnitude(v.scale) == 1)
}

// extremes returns the least and the greatest value that a block sees.
func (h *hoister) extremes(value ir.Operand, v linear, block *Block) (low, high ir.Operand) {
	p, counter := h.Program, h.exit.variable
	// In a turn that passes the exit test, the counter has moved by less than the span.
	slack := int64(-1)
	if !h.exit.passed.dominates(block) {
		slack += int64(magnitude(counter.step))
	}
	moved := h.binary(ir.Add, h.findSpan(), p.Const(slack))

	switch {
	case v.phi == counter.phi && counter.step < 0:
		moved = h.binary(ir.Mul, moved, p.Const(-v.scale))
	case v.phi == counter.phi:
		moved = h.binary(ir.Mul, moved, p.Const(v.scale))
	case v.stride != ir.None:
		h.requireStride(v.stride, maxInductionStep)
		moved = h.binary(ir.Mul, h.binary(ir.Mul, moved, h.first(v.stride)), p.Const(v.scale))
	default:
		moved = h.binary(ir.Mul, moved, p.Const(v.slope()))
	}
	first := h.first(value)
	last := h.binary(ir.Add, first, moved)
	if v.slope() < 0 {
		return last, first
	}
	return first, last
}

// findSpan returns the distance from the exit test's first counter to the first value that would end the loop.
func (h *hoister) findSpan() ir.Operand {
	if h.span != ir.None {
		return h.span
	}
	p, start, bound := h.Program, h.first(h.exit.counter), h.first(h.exit.bound)
	h.require(bound, ir.Less, p.Const(maxBound))
	h.require(bound, ir.Greater, p.Const(-maxBound))
	if stride := h.exit.variable.stride; stride != ir.None {
		h.requireStride(stride, maxSpan)
	}
	if h.exit.variable.step < 0 {
		start, bound = bound, start
	}
	h.span = h.binary(ir.Sub, bound, start)
	if h.exit.inclusive {
		h.span = h.binary(ir.Add, h.span, p.Const(1))
	}
	h.require(h.span, ir.Below, p.Const(maxSpan))
	return h.span
}

func (h *hoister) requireStride(stride ir.Operand, limit int64) {
	h.require(h.first(stride), ir.Below, h.Program.Const(limit))
}
