package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// variableSet holds the first 64 variables. Any others count as always live.
type variableSet uint64

func setOf(operand ir.Operand) variableSet {
	if operand.Kind() != ir.Variable {
		return 0
	}
	return 1 << operand.Index() // Zero from 64 on.
}

// liveVariables returns, by block ID, the variables that may be read after the block before they are
// assigned. A return is taken to lead to the continuation of every call.
func liveVariables(p *ir.Program) []variableSet {
	read := make([]variableSet, len(p.Blocks))
	assigned := make([]variableSet, len(p.Blocks))
	var returns []*ir.Block
	for _, block := range p.Blocks {
		read[block.ID], assigned[block.ID] = variablesUsedBy(block)
		if block.Exit.Kind == ir.Return {
			returns = append(returns, block)
		}
	}

	liveOut := make([]variableSet, len(p.Blocks))
	pending := slices.Clone(p.Blocks)
	flowInto := func(block *ir.Block, live variableSet) {
		if live&^liveOut[block.ID] != 0 {
			liveOut[block.ID] |= live
			pending = append(pending, block)
		}
	}
	var liveAtReturn variableSet
	for entries := predecessors(p); len(pending) > 0; {
		block := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		liveIn := read[block.ID] | liveOut[block.ID]&^assigned[block.ID]
		for _, from := range entries[block.ID] {
			isCall := from.Exit.Kind == ir.Call
			if !isCall || from.Exit.To == block {
				flowInto(from, liveIn)
			}
			if isCall && from.Exit.Next == block && liveIn&^liveAtReturn != 0 {
				liveAtReturn |= liveIn
				for _, returning := range returns {
					flowInto(returning, liveAtReturn)
				}
			}
		}
	}
	return liveOut
}

// variablesUsedBy returns the variables that a block reads before assigning them, and those it assigns.
func variablesUsedBy(block *ir.Block) (read, assigned variableSet) {
	for i := range block.Instrs {
		in := &block.Instrs[i]
		read |= (setOf(in.A) | setOf(in.B) | setOf(in.C)) &^ assigned
		assigned |= setOf(in.Dst)
	}
	return read | (setOf(block.Exit.A)|setOf(block.Exit.B))&^assigned, assigned
}
