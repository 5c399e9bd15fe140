package ir

import (
	"cmp"
	"slices"
)

// Usage tells how a program uses a register.
type Usage struct {
	Register   Operand
	Weight     int64 // a use counts eightfold for each loop around it
	IsComputed bool  // it is assigned something other than a constant
}

// Hottest returns the registers that are used, in descending order of weight.
func (p *Program) Hottest() []Usage {
	const maxDepth = 10
	usages := make([]Usage, p.Slots())
	var weight int64
	count := func(operand Operand) {
		if operand.IsRegister() {
			usage := &usages[p.Slot(operand)]
			usage.Register, usage.Weight = operand, usage.Weight+weight
		}
	}
	for _, block := range p.Blocks {
		weight = 1 << (3 * min(block.Depth, maxDepth))
		for i := range block.Instrs {
			in := &block.Instrs[i]
			if count(in.Dst); in.Dst.IsRegister() && (in.Op != Move || in.A.IsRegister()) {
				usages[p.Slot(in.Dst)].IsComputed = true
			}
			for _, input := range in.Inputs() {
				count(*input)
			}
		}
		count(block.Exit.A)
		count(block.Exit.B)
	}
	usages = slices.DeleteFunc(usages, func(usage Usage) bool { return usage.Weight == 0 })
	slices.SortFunc(usages, func(x, y Usage) int {
		return cmp.Or(cmp.Compare(y.Weight, x.Weight), cmp.Compare(x.Register, y.Register))
	})
	return usages
}
