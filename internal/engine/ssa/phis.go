package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Value numbering of phis finds those that always equal another phi of their block, or lie a constant away
// from it. Two counters that move in step thus need one register and one bounds check.
//
//	t0 = phi(a, t0-1); t1 = phi(a-1, t1-1)   =>   t0 = phi(a, t0-1); t1 = t0 - 1

// maxComparedPhis bounds the quadratic search.
const maxComparedPhis = 32

// numberPhis puts the replacements at the start of the block.
func (n *numbering) numberPhis(block *Block) {
	if len(block.Phis) < 2 || len(block.Phis) > maxComparedPhis {
		return
	}
	var kept []Phi
	var replacements []ir.Instr
	for _, phi := range block.Phis {
		var distance int64
		twin := slices.IndexFunc(kept, func(earlier Phi) (isTwin bool) {
			distance, isTwin = n.distance(earlier, phi)
			return isTwin
		})
		if twin < 0 {
			kept = append(kept, phi)
			continue
		}
		replacements = append(replacements, ir.Instr{Op: ir.Add, Dst: phi.Dst, A: kept[twin].Dst, B: n.Program.Const(distance), Pos: block.Exit.Pos})
		n.Program.Remark("congruent phis")
	}
	if len(replacements) == 0 {
		return
	}
	block.Phis, block.Instrs = kept, append(replacements, block.Instrs...)
	for i := range block.Instrs {
		if in := &block.Instrs[i]; isTemp(in.Dst) {
			n.defs[in.Dst.Index()] = definition{block: block, instr: in}
		}
	}
}

// distance returns y - x, if that is a constant. By induction, it is where each pair of arguments lies that
// far apart, or else adds the same to both phis.
func (n *numbering) distance(x, y Phi) (distance int64, isConstant bool) {
	for i := range x.Args {
		a, b := n.decompose(x.Args[i]), n.decompose(y.Args[i])
		switch {
		case a.root == x.Dst && b.root == y.Dst && a.offset == b.offset:
		case a.root != b.root, isConstant && distance != b.offset-a.offset:
			return 0, false
		default:
			distance, isConstant = b.offset-a.offset, true
		}
	}
	return distance, isConstant
}

// decompose is sumOf for a value that the walk may not have reached yet.
func (n *numbering) decompose(operand ir.Operand) sum {
	n.replaced.apply(&operand)
	total := n.defs.decompose(n.Program, operand)
	n.replaced.apply(&total.root)
	return total
}

// decompose follows the additions of constants that lead to a value.
func (d definitions) decompose(p *ir.Program, operand ir.Operand) sum {
	const maxAdditions = 8
	total := sum{root: operand}
	for range maxAdditions {
		add := d.madeBy(total.root, ir.Add)
		if add == nil || add.B.IsRegister() {
			break
		}
		addend, _ := p.ConstValue(add.B)
		total = sum{root: add.A, offset: total.offset + addend}
	}
	if value, isConst := p.ConstValue(total.root); isConst {
		return sum{offset: total.offset + value}
	}
	return total
}
