package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Loop versioning puts a slow copy beside a loop, and a chain of tests ahead of both. The copy assigns the
// same temporaries as the original, and SSA construction then tells them apart.

func versionLoops(f *Function, plans []*hoister) {
	for _, h := range plans {
		slowEntry := f.copyLoop(h.loop)
		h.emitTests(slowEntry)
		f.Program.Remark("loop versioning")
	}
	for _, h := range plans {
		for _, edit := range h.edits {
			edit()
		}
	}
	f.analyse()
	construct(f)
}

// copyLoop returns the preheader of a copy of the loop.
func (f *Function) copyLoop(loop *Loop) *Block {
	copies := map[*Block]*Block{}
	for _, original := range append([]*Block{loop.preheader}, loop.blocks...) {
		copies[original] = f.newBlock(original)
		copies[original].IsRare = true
	}
	for _, original := range loop.blocks {
		block := copies[original]
		block.Instrs, block.Exit = slices.Clone(original.Instrs), original.Exit
		for _, phi := range original.Phis {
			block.Phis = append(block.Phis, Phi{Dst: phi.Dst, Args: slices.Clone(phi.Args)})
		}
		for _, pred := range original.Preds {
			block.Preds = append(block.Preds, copies[pred])
		}
		for i, succ := range original.Succs {
			if copies[succ] != nil && succ != loop.preheader {
				block.Succs = append(block.Succs, copies[succ])
				continue
			}
			// The block that both versions leave for gets two ways in, so each needs a block of its own.
			fastEdge, slowEdge := f.newBlock(succ), f.newBlock(succ)
			slowEdge.IsRare = true
			original.Succs[i], fastEdge.Preds, succ.Preds = fastEdge, []*Block{original}, nil
			connect(fastEdge, succ)
			connect(block, slowEdge)
			connect(slowEdge, succ)
		}
	}
	entry := copies[loop.preheader]
	entry.Succs = []*Block{copies[loop.header]}
	return entry
}

// emitTests leads from the preheader to the loop if all conditions hold, and otherwise to slowEntry.
func (h *hoister) emitTests(slowEntry *Block) {
	block, header := h.loop.preheader, h.loop.header
	index := header.PredIndex(block)
	block.Instrs, block.Succs = append(block.Instrs, h.code.Instrs...), nil
	for _, c := range h.conditions {
		passed, failed := h.newBlock(block), h.newBlock(slowEntry)
		block.Exit = ir.Exit{Kind: ir.Branch, Cond: c.cond, A: c.a, B: c.b, Pos: header.Exit.Pos}
		connect(block, passed)
		connect(block, failed)
		connect(failed, slowEntry)
		block = passed
	}
	block.Succs, header.Preds[index] = []*Block{header}, block
}
