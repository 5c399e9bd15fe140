package opt

import (
	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Constant globals are variables that only the entry block assigns, and that it leaves with a constant.
// Package ssa sees one function at a time, so it would have to load them after every call.
//
//	b0: n = 8; call b1        b0: n = 8; call b1
//	b1: t0 = i / n       =>   b1: t0 = i / 8

func propagateGlobals(p *ir.Program) {
	if len(p.Variables) < 2 || flow.CountEntries(p)[0] > 1 {
		return
	}
	values := make([]ir.Operand, len(p.Variables))
	for _, block := range p.Blocks {
		for i := range block.Instrs {
			in := &block.Instrs[i]
			if in.Dst.Kind() != ir.Variable {
				continue
			}
			values[in.Dst.Index()] = ir.None
			if block.ID == 0 && in.Op == ir.Move && !in.A.IsRegister() {
				values[in.Dst.Index()] = in.A
			}
		}
	}
	replace := func(inputs []*ir.Operand) {
		for _, input := range inputs {
			if input.Kind() == ir.Variable && values[input.Index()] != ir.None {
				*input = values[input.Index()]
				p.Remark("constant global")
			}
		}
	}
	for _, block := range p.Blocks[1:] {
		for i := range block.Instrs {
			inputs := block.Instrs[i].Inputs()
			replace(inputs[:])
		}
		inputs := block.Exit.Inputs()
		replace(inputs[:])
	}
}
