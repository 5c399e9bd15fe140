package ir

import (
	"cmp"
	"slices"
)

// Hottest returns the registers in descending order of use. A use counts eightfold for each loop around it.
func (p *Program) Hottest() []Operand {
	const maxDepth = 10
	weights := make([]int64, p.Slots())
	var used []Operand
	var weight int64
	count := func(operand Operand) {
		if operand.IsRegister() {
			slot := p.Slot(operand)
			if weights[slot] == 0 {
				used = append(used, operand)
			}
			weights[slot] += weight
		}
	}
	for _, block := range p.Blocks {
		weight = 1 << (3 * min(block.Depth, maxDepth))
		for i := range block.Instrs {
			in := &block.Instrs[i]
			count(in.Dst)
			for _, input := range in.Inputs() {
				count(*input)
			}
		}
		count(block.Exit.A)
		count(block.Exit.B)
	}
	slices.SortFunc(used, func(x, y Operand) int {
		return cmp.Or(cmp.Compare(weights[p.Slot(y)], weights[p.Slot(x)]), cmp.Compare(x, y))
	})
	return used
}
