package ssa

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Code sinking moves a pure instruction out of a loop if only code after the loop uses it. It also moves the
// step of a counter down to its first use, past the last use of the old value, so that both can share a register.
//
//	loop: t1 = i + 1; t2 = i * 8; m[i] = 0; jump loop with t1; after: print(t2)
//	=>
//	loop: m[i] = 0; t1 = i + 1; jump loop with t1; after: t2 = i * 8; print(t2)

func sink(f *Function) {
	// By temporary, this is the nearest block that dominates all its uses so far.
	usedIn := make([]*Block, f.Temps)
	use := func(operand ir.Operand, block *Block) {
		if isTemp(operand) {
			usedIn[operand.Index()] = commonDominator(block, usedIn[operand.Index()])
		}
	}
	for _, block := range f.Blocks {
		for _, phi := range block.Phis {
			for i, arg := range phi.Args {
				use(arg, block.Preds[i])
			}
		}
		use(block.Exit.A, block)
		use(block.Exit.B, block)
	}
	for _, block := range slices.Backward(f.Blocks) {
		for i := len(block.Instrs) - 1; i >= 0; i-- {
			in, target := block.Instrs[i], block
			if in.Op.IsPure() && in.Op != ir.Move {
				target = sinkTarget(block, usedIn[in.Dst.Index()], in.Op == ir.Add && !in.B.IsRegister())
			}
			for _, input := range in.Inputs() {
				use(*input, target)
			}
			if target != block {
				block.Instrs = slices.Delete(block.Instrs, i, i+1)
				target.Instrs = slices.Insert(target.Instrs, 0, in)
				f.Program.Remark("code sinking")
			}
		}
	}
	for _, block := range f.Blocks {
		delaySteps(block)
	}
}

// sinkTarget returns the block to move an instruction to: the one that runs least often on the way from its
// own to its uses. Of blocks that run equally often, a step takes the last and any other instruction the first.
func sinkTarget(own, uses *Block, isStep bool) *Block {
	best := own
	for block := uses; block != own; block = block.idom {
		isOutside := block.Loop == nil || block.Loop.contains(own)
		if isOutside && !block.IsBoundary() && (block.Weight() < best.Weight() || block.Weight() == best.Weight() && isStep == (best == own)) {
			best = block
		}
	}
	return best
}

// delaySteps moves each addition of a constant down past the last use of its operand, if its result is not needed sooner.
func delaySteps(block *Block) {
	const maxDistance = 32
	reads := func(in *ir.Instr, value ir.Operand) bool {
		return in.A == value || in.B == value || in.C == value || in.D == value
	}
	instrs := block.Instrs
	for i := len(instrs) - 2; i >= 0; i-- {
		step, to := instrs[i], i
		if step.Op != ir.Add || step.B.IsRegister() {
			continue
		}
		for j := i + 1; j < min(len(instrs), i+maxDistance) && !reads(&instrs[j], step.Dst); j++ {
			if reads(&instrs[j], step.A) && instrs[j].Op != ir.Add {
				to = j
			}
		}
		copy(instrs[i:], instrs[i+1:to+1])
		instrs[to] = step
	}
}
