package opt

import (
	"github.com/esorun/esorun/internal/engine/ir"
)

// PoolTemps renames the temporaries to as few as can be, reusing each after its last read. A back end
// can then treat them as variables, and needs no register allocator of its own for them.
func PoolTemps(p *ir.Program) {
	pool := tempPool{renamed: make([]ir.Operand, p.Temps)}
	for _, block := range p.Blocks {
		// Backwards, a temporary is born at its last read and dies at its assignment.
		for _, input := range block.Exit.Inputs() {
			pool.rename(input)
		}
		for i := len(block.Instrs) - 1; i >= 0; i-- {
			in := &block.Instrs[i]
			if pool.rename(&in.Dst); in.Dst.Kind() == ir.Temp {
				pool.free = append(pool.free, in.Dst)
			}
			for _, input := range in.Inputs() {
				pool.rename(input)
			}
		}
		pool.reset()
	}
	p.Temps = pool.most
}

type tempPool struct {
	renamed []ir.Operand // by original number
	free    []ir.Operand
	used    int // in this block
	most    int // in any block
}

func (t *tempPool) rename(operand *ir.Operand) {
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

// reset makes the next block start from the first temporary again, so that those stay the hottest.
func (t *tempPool) reset() { t.free, t.used = t.free[:0], 0 }
