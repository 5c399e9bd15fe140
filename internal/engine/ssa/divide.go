package ssa

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Strength reduction of division uses what range analysis knows of the operands. A dividend that is not
// negative needs no rounding toward zero, and one of 32 bits needs only a plain multiplication by the
// reciprocal (Granlund and Montgomery, "Division by Invariant Integers using Multiplication"). A remainder is
// written in terms of its quotient, which value numbering can then share.
//
//	t1 = t0 % 10, where 0 <= t0 < 2^31   =>   t2 = t0 * 3435973837; t3 = t2 >> 35; t4 = t3 * 10; t1 = t0 - t4

func reduceDivisions(f *Function) {
	if !f.has(ir.Div) && !f.has(ir.Rem) {
		return
	}
	a, expansions := analyseRanges(f), map[ir.Operand][]ir.Instr{}
	a.onInstr = func(_ *Block, in *ir.Instr) {
		if in.Op == ir.Div || in.Op == ir.Rem {
			d := divider{Function: f, division: *in, dividend: a.rangeOf(in.A)}
			expansions[in.Dst] = d.expand(a.rangeOf(in.B))
		}
	}
	a.walk()
	for _, block := range f.Blocks {
		var instrs []ir.Instr
		for _, in := range block.Instrs {
			if expansion := expansions[in.Dst]; expansion != nil {
				instrs = append(instrs, expansion...)
				f.Program.Remark("division by range")
			} else {
				instrs = append(instrs, in)
			}
		}
		block.Instrs = instrs
	}
	numberValues(f)
}

// has reports whether any instruction has that operation.
func (f *Function) has(op ir.Op) bool {
	for _, block := range f.Blocks {
		for i := range block.Instrs {
			if block.Instrs[i].Op == op {
				return true
			}
		}
	}
	return false
}

type divider struct {
	*Function
	division ir.Instr
	dividend interval
	code     Block
}

func (d *divider) binary(op ir.Op, x ir.Operand, y int64) ir.Operand {
	return d.emit(&d.code, ir.Instr{Op: op, A: x, B: d.Program.Const(y), Pos: d.division.Pos})
}

func (d *divider) subtract(x, y ir.Operand) ir.Operand {
	return d.emit(&d.code, ir.Instr{Op: ir.Sub, A: x, B: y, Pos: d.division.Pos})
}

// expand returns the instructions that replace the division, or nil.
func (d *divider) expand(divisor interval) []ir.Instr {
	x, isRemainder := d.division.A, d.division.Op == ir.Rem
	switch n := divisor.low; {
	case n < 1:
		return nil
	case n != divisor.high && isRemainder:
		d.division.Op = ir.RemPositive
		return []ir.Instr{d.division}
	case n != divisor.high:
		d.division.Op = ir.DivPositive
		return []ir.Instr{d.division}
	case !isRemainder:
		d.quotient(n)
	case d.dividend.low >= 0 && n&(n-1) == 0:
		d.binary(ir.And, x, n-1)
	default:
		d.subtract(x, d.binary(ir.Mul, d.quotient(n), n))
	}
	d.code.Instrs[len(d.code.Instrs)-1].Dst = d.division.Dst
	return d.code.Instrs
}

func (d *divider) quotient(n int64) ir.Operand {
	x, log := d.division.A, int64(bits.Len64(uint64(n-1))) // rounded up
	isPowerOfTwo, isNatural := n&(n-1) == 0, d.dividend.low >= 0
	switch {
	case isPowerOfTwo && isNatural:
		return d.binary(ir.Shift, x, log)
	case isPowerOfTwo || log > 31 || !d.dividend.within(rangeOfType(ir.I32)):
		return d.binary(ir.Div, x, n)
	}
	// The reciprocal is below 2^32, so the product fits.
	shift := 31 + log
	rounded := d.binary(ir.Shift, d.binary(ir.Mul, x, 1<<shift/n+1), shift)
	if isNatural {
		return rounded
	}
	return d.subtract(rounded, d.binary(ir.Shift, x, 63))
}
