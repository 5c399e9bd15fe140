package opt

import "github.com/esorun/esorun/internal/engine/ir"

const maxRotatedInstrs = 4

// Rotate replaces a jump to a short test or return with a copy of it. A loop that tested at its top
// then tests at its bottom, and a turn takes one branch instead of two.
func Rotate(p *ir.Program) {
	for _, block := range p.Blocks {
		if block.Exit.Kind != ir.Jump {
			continue
		}
		target := block.Exit.To
		if kind := target.Exit.Kind; (kind == ir.Branch || kind == ir.Return) && len(target.Instrs) <= maxRotatedInstrs {
			appendCopy(p, block, target)
		}
	}
}
