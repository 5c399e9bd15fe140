package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Loop unrolling puts several turns of a short loop in a row, each with its tests. The processor then takes one
// jump for all of them, and tick sinking leaves one tick. It follows register allocation, so it copies without renaming.
//
//	b1: i = i + 1; if i < n then b1 else b2   =>   b1: i = i + 1; if i < n then b3 else b2
//	                                               b3: i = i + 1; if i < n then b1 else b2

// Bounds on loop unrolling, in instructions but for the turns.
const (
	maxUnrolledTurns = 4
	maxUnrolledSize  = 48
	unrollingBudget  = 2000
)

func unrollLoops(p *ir.Program) {
	if p.IsPreoptimised || p.Size() > maxTunedProgram {
		return
	}
	flow.DropUnreachable(p)
	loops := flow.EstimateDepths(p)
	bodies := make([][]*ir.Block, len(p.Blocks)) // by the ID of a header, which comes first
	for _, block := range loops.Preorder {
		if loops.IsHeader[block.ID] {
			bodies[block.ID] = append(bodies[block.ID], block)
		}
		if header := loops.Enclosing[block.ID]; header != nil {
			bodies[header.ID] = append(bodies[header.ID], block)
		}
	}
	isNestedOrRare := func(block *ir.Block) bool { return loops.IsHeader[block.ID] || block.Heat != ir.Usual }
	budget := unrollingBudget
	for _, body := range bodies {
		if len(body) == 0 || body[0].Heat != ir.Usual || slices.ContainsFunc(body[1:], isNestedOrRare) {
			continue
		}
		size, canUnroll := sizeToUnroll(body)
		if turns := min(maxUnrolledSize/size, maxUnrolledTurns); canUnroll && turns > 1 && budget > 0 {
			unroll(p, body, turns)
			budget -= turns * size
			p.Remark("loop unrolling")
		}
	}
}

// sizeToUnroll measures a loop. One that calls, dispatches or invokes a service would gain nothing.
func sizeToUnroll(body []*ir.Block) (size int, canUnroll bool) {
	canUnroll = true
	for _, block := range body {
		size += block.Size()
		canUnroll = canUnroll && (block.Exit.Kind == ir.Jump || block.Exit.Kind == ir.Branch) && !slices.ContainsFunc(block.Instrs, needsStepsCounted)
	}
	return size, canUnroll
}

func unroll(p *ir.Program, body []*ir.Block, turns int) {
	copies := [][]*ir.Block{body}
	for range turns - 1 {
		var turn []*ir.Block
		for _, original := range body {
			block := p.NewBlock()
			block.Instrs, block.Exit = slices.Clone(original.Instrs), original.Exit
			turn = append(turn, block)
		}
		copies = append(copies, turn)
	}
	for i, turn := range copies {
		for _, block := range turn {
			for edge := range block.Exit.EdgeCount() {
				target := block.Exit.Edge(edge)
				if index := slices.Index(body, *target); index == 0 {
					*target = copies[(i+1)%turns][0]
				} else if index > 0 {
					*target = turn[index]
				}
			}
		}
	}
}
