package flow

import (
	"cmp"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Usage tells how much a program uses a variable or a cell.
type Usage struct {
	Register ir.Operand
	Weight   float64 // the sum of ir.Weight over its uses
	IsInLoop bool
}

// Hottest returns the variables and cells that are used, in descending order of weight.
func Hottest(p *ir.Program) []Usage {
	usages := make([]Usage, len(p.Variables)+p.Cells)
	for _, block := range p.Blocks {
		weight := ir.Weight(block.Depth, block.Heat)
		count := func(operands ...ir.Operand) {
			for _, operand := range operands {
				if index := p.GlobalIndex(operand); index >= 0 {
					usage := &usages[index]
					*usage = Usage{Register: operand, Weight: usage.Weight + weight, IsInLoop: usage.IsInLoop || block.Depth > 0}
				}
			}
		}
		for i := range block.Instrs {
			in := &block.Instrs[i]
			count(in.Dst, in.A, in.B, in.C, in.D)
		}
		count(block.Exit.A, block.Exit.B)
	}
	usages = slices.DeleteFunc(usages, func(usage Usage) bool { return usage.Weight == 0 })
	slices.SortFunc(usages, func(x, y Usage) int {
		return cmp.Or(cmp.Compare(y.Weight, x.Weight), cmp.Compare(x.Register, y.Register))
	})
	return usages
}
