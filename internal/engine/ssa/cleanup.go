package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// The clean-up follows every pass that leaves copies or dead code behind. It propagates copies, removes the
// phis that have one value, eliminates dead code, and joins each block to its only way in.
//
//	t1 = t0; t2 = phi(t1, t2); t3 = t2 * 2; print(t2)   =>   print(t0)

// cleanUp reports whether it has removed a phi, after which value numbering may find more.
func cleanUp(f *Function) bool {
	f.sortBlocks()
	hasRemovedPhi := propagateCopies(f)
	eliminateDeadCode(f)
	joinBlocks(f)
	f.analyse()
	return hasRemovedPhi
}

// substitution maps temporaries to the operands that replace them.
type substitution []ir.Operand

func (s substitution) apply(operand *ir.Operand) {
	for isTemp(*operand) && operand.Index() < len(s) && s[operand.Index()] != ir.None {
		*operand = s[operand.Index()]
	}
}

// isCopy reports whether an instruction gives a temporary the value of a constant or of another.
func isCopy(in *ir.Instr) bool {
	return in.Op == ir.Move && isTemp(in.Dst) && in.A.Kind() != ir.Variable
}

// explicit returns an operand that can stand anywhere, where None would mean that there is none.
func (f *Function) explicit(operand ir.Operand) ir.Operand {
	if operand == ir.None {
		return f.Program.Const(0)
	}
	return operand
}

func propagateCopies(f *Function) (hasRemovedPhi bool) {
	s := make(substitution, f.Temps)
	for _, block := range f.Blocks {
		for i := range block.Instrs {
			if in := &block.Instrs[i]; isCopy(in) {
				s[in.Dst.Index()] = f.explicit(in.A)
			}
		}
	}
	for hasChanged := true; hasChanged; {
		hasChanged = false
		for _, block := range f.Blocks {
			block.Phis = slices.DeleteFunc(block.Phis, func(phi Phi) bool {
				value := phi.onlyValue(s)
				s[phi.Dst.Index()], hasChanged = value, hasChanged || value != ir.None
				return value != ir.None
			})
		}
		hasRemovedPhi = hasRemovedPhi || hasChanged
	}
	for _, block := range f.Blocks {
		block.forEachUse(s.apply)
	}
	return hasRemovedPhi
}

// onlyValue returns the one operand besides the phi itself that its arguments stand for, or None.
func (phi Phi) onlyValue(s substitution) ir.Operand {
	only := ir.None
	for i := range phi.Args {
		s.apply(&phi.Args[i])
		switch arg := phi.Args[i]; {
		case arg == phi.Dst, arg == only:
		case only != ir.None:
			return ir.None
		default:
			only = arg
		}
	}
	return only
}

func isNeeded(in *ir.Instr) bool { return in.Op.HasEffect() || in.Dst.Kind() == ir.Variable }

func eliminateDeadCode(f *Function) {
	defs, isLive := f.findDefinitions(), make([]bool, f.Temps)
	var worklist []ir.Operand
	mark := func(operands ...ir.Operand) {
		for _, operand := range operands {
			if isTemp(operand) && !isLive[operand.Index()] {
				isLive[operand.Index()], worklist = true, append(worklist, operand)
			}
		}
	}
	for _, block := range f.Blocks {
		for i := range block.Instrs {
			if in := &block.Instrs[i]; isNeeded(in) {
				mark(in.A, in.B, in.C, in.D)
			}
		}
		mark(block.Exit.A, block.Exit.B)
	}
	for len(worklist) > 0 {
		def := defs.of(worklist[len(worklist)-1])
		worklist = worklist[:len(worklist)-1]
		if in := def.instr; in != nil {
			mark(in.A, in.B, in.C, in.D)
		} else {
			mark(def.phi.Args...)
		}
	}
	for _, block := range f.Blocks {
		block.Phis = slices.DeleteFunc(block.Phis, func(phi Phi) bool { return !isLive[phi.Dst.Index()] })
		block.Instrs = slices.DeleteFunc(block.Instrs, func(in ir.Instr) bool { return !isNeeded(&in) && !isLive[in.Dst.Index()] })
	}
}

func joinBlocks(f *Function) {
	for _, block := range f.Blocks {
		for !block.IsBoundary() && block.Exit.Kind == ir.Jump {
			next := block.Succs[0]
			if len(next.Preds) > 1 || next.IsBoundary() {
				break
			}
			block.Instrs, block.Exit, block.Succs = append(block.Instrs, next.Instrs...), next.Exit, next.Succs
			block.Depth = min(block.Depth, next.Depth)
			for _, succ := range next.Succs {
				succ.Preds[succ.PredIndex(next)] = block
			}
			next.Preds, next.Succs, next.Instrs = nil, nil, nil
		}
	}
}

// remove turns an instruction into one that the next clean-up drops.
func (f *Function) remove(in *ir.Instr) { *in = ir.Instr{Op: ir.Move, Dst: f.newTemp()} }
