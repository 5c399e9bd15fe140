package opt

import "github.com/esorun/esorun/internal/engine/ir"

// Tick merging makes one tick of those in a block that have nothing observable between them.
//
//	tick; x = x + 1; tick   =>   tick 2; x = x + 1

// maxMergedSteps fits the byte that the portable VM has for it.
const maxMergedSteps = 100

func mergeTicks(p *ir.Program) {
	for _, block := range p.Blocks {
		kept, open := 0, -1 // open is the index of the tick that can take more steps
		for _, in := range block.Instrs {
			switch {
			case in.Op == ir.Tick && open >= 0 && block.Instrs[open].Steps()+in.Steps() <= maxMergedSteps:
				p.MergeTicks(&block.Instrs[open], &in)
				p.Remark("tick merging")
				continue
			case in.Op == ir.Tick:
				open = kept
			case in.Op.IsObservable():
				open = -1
			}
			block.Instrs[kept] = in
			kept++
		}
		block.Instrs = block.Instrs[:kept]
	}
}
