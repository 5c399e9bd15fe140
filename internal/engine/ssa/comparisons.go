package ssa

import "github.com/esorun/esorun/internal/engine/ir"

// Comparison combining makes a branch compare two values, where it tested their difference and nothing else needs
// that. It follows narrowing, which has removed the reduction between the two.
//
//	t0 = a - b; if t0 == 0 as i32   =>   if a == b as i32

func combineComparisons(f *Function) {
	p, defs, uses := f.Program, f.findDefinitions(), make([]int32, f.Temps)
	for _, block := range f.Blocks {
		block.forEachUse(func(operand *ir.Operand) {
			if isTemp(*operand) {
				uses[operand.Index()]++
			}
		})
	}
	for _, block := range f.Blocks {
		exit := &block.Exit
		def := defs.of(exit.A)
		wanted, isConst := p.ConstValue(exit.B)
		if exit.Kind != ir.Branch || !exit.Cond.TestsEquality() || !isConst || def.instr == nil || def.block != block || uses[exit.A.Index()] > 1 {
			continue
		}
		switch addend, addsConst := p.ConstValue(def.instr.B); {
		case def.instr.Op == ir.Sub && wanted == 0:
			exit.A, exit.B = def.instr.A, def.instr.B
		case def.instr.Op == ir.Add && addsConst:
			exit.A, exit.B = def.instr.A, p.Const(exit.Type.Wrap(wanted-addend))
		default:
			continue
		}
		p.Remark("comparison combining")
	}
	cleanUp(f)
}
