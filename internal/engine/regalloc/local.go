package regalloc

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// PoolTemps allocates code whose temporaries each live within one block. It replaces the pinned variables
// with their registers, and renames the temporaries to as few as can be, reusing each after its last read.
// That is all that the portable VM needs.
func PoolTemps(p *ir.Program) {
	pool := tempPool{renamed: make([]ir.Operand, p.Temps), pinned: p.Pinned, most: len(p.Pinned)}
	for _, block := range p.Blocks {
		pool.free, pool.used = pool.free[:0], len(p.Pinned)
		// Backwards, a temporary is born at its last read and dies at its assignment.
		for _, input := range block.Exit.Inputs() {
			pool.rename(input)
		}
		for i := len(block.Instrs) - 1; i >= 0; i-- {
			in := &block.Instrs[i]
			dies := in.Dst.Kind() == ir.Temp
			pool.rename(&in.Dst)
			if dies {
				pool.free = append(pool.free, in.Dst)
			}
			for _, input := range in.Inputs() {
				pool.rename(input)
			}
		}
	}
	p.Temps = pool.most
}

type tempPool struct {
	pinned  []ir.Operand
	renamed []ir.Operand // by original number
	free    []ir.Operand
	used    int // in this block
	most    int // in any block
}

func (t *tempPool) rename(operand *ir.Operand) {
	if operand.Kind() == ir.Variable {
		if register := slices.Index(t.pinned, *operand); register >= 0 {
			*operand = ir.TempAt(register)
		}
		return
	}
	if operand.Kind() != ir.Temp {
		return
	}
	name := &t.renamed[operand.Index()]
	switch last := len(t.free) - 1; {
	case *name != ir.None:
	case last >= 0:
		*name, t.free = t.free[last], t.free[:last]
	default:
		*name = ir.TempAt(t.used)
		t.used++
		t.most = max(t.most, t.used)
	}
	*operand = *name
}
