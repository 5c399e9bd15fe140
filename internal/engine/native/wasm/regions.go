package wasm

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// A browser refuses a function of a few megabytes, and its optimiser takes more than linear time. So the blocks are
// put in an order that keeps each loop together, and that row is cut into regions where the fewest loops cross.

// MaxRegionSize bounds a region, in instructions and cases. It is a variable so that tests can cut small programs.
var MaxRegionSize = 1500

// region is the blocks from start below end.
type region struct{ start, end int32 }

func (r region) contains(block *ir.Block) bool {
	return r.start <= int32(block.ID) && int32(block.ID) < r.end
}

func sizeOf(block *ir.Block) int { return block.Size() + len(block.Exit.Cases) }

// splitLargeBlocks leaves no block that is larger than a region.
func splitLargeBlocks(p *ir.Program) {
	most := MaxRegionSize / 2
	splitOff := func(block *ir.Block, exit ir.Exit) *ir.Block {
		rest := p.NewBlock()
		rest.Heat, rest.Exit = block.Heat, exit
		return rest
	}
	for id := 0; id < len(p.Blocks); id++ {
		block := p.Blocks[id]
		if cut := most; len(block.Instrs) > cut {
			if block.Instrs[cut-1].Op == ir.Owe {
				cut--
			}
			rest := splitOff(block, block.Exit)
			block.Instrs, rest.Instrs = block.Instrs[:cut:cut], block.Instrs[cut:]
			block.Exit = ir.Exit{Kind: ir.Jump, To: rest, Pos: rest.Exit.Pos}
		}
		if exit := block.Exit; len(exit.Cases) > most {
			middle := len(exit.Cases) / 2
			exit.IsTotal = false
			lower, upper := splitOff(block, exit), splitOff(block, exit)
			lower.Exit.Cases, upper.Exit.Cases = slices.Clone(exit.Cases[:middle]), slices.Clone(exit.Cases[middle:])
			block.Exit = ir.Exit{Kind: ir.Branch, A: exit.A, Cond: ir.Less, B: p.Const(exit.Cases[middle].Value), To: lower, Next: upper, Pos: exit.Pos}
		}
	}
}

// orderByLoops puts the blocks in reverse postorder, but each loop in one piece and the slow copy last. It returns, by
// the new IDs, how many loops cross the gap before each block, or -1 where the slow copy starts.
func orderByLoops(p *ir.Program) (crossing []int32) {
	flow.DropUnreachable(p)
	loops, forward := flow.EstimateDepths(p), flow.ReversePostorder(p)

	sizes := make([]int32, len(p.Blocks)) // of the loop that a block heads, or 1
	var nextFast, nextSlow int32
	for _, block := range slices.Backward(forward) {
		sizes[block.ID]++
		if header := loops.Enclosing[block.ID]; header != nil {
			sizes[header.ID] += sizes[block.ID]
		} else if block.Heat != ir.SlowCopy {
			nextSlow += sizes[block.ID]
		}
	}

	order, crossing := make([]*ir.Block, len(p.Blocks)), make([]int32, len(p.Blocks)+1)
	nextInside, nesting, slowStart := make([]int32, len(p.Blocks)), make([]int32, len(p.Blocks)), nextSlow
	for _, block := range forward {
		next := &nextFast
		if header := loops.Enclosing[block.ID]; header != nil {
			next, nesting[block.ID] = &nextInside[header.ID], nesting[header.ID]+1
		} else if block.Heat == ir.SlowCopy {
			next = &nextSlow
		}
		order[*next], crossing[*next], nextInside[block.ID] = block, nesting[block.ID], *next+1
		*next += sizes[block.ID]
	}
	crossing[slowStart] = -1
	p.SetBlocks(order)
	return crossing
}

// cutIntoRegions makes each region end at the best gap that leaves it neither tiny nor too large.
func cutIntoRegions(p *ir.Program, crossing []int32) (regions []region) {
	for start := int32(0); int(start) < len(p.Blocks); {
		best, size := start+1, sizeOf(p.Blocks[start])
		for end := best; int(end) < len(p.Blocks) && crossing[end] >= 0; {
			isTiny := size < MaxRegionSize/8
			if size += sizeOf(p.Blocks[end]); size > MaxRegionSize {
				break
			}
			if end++; isTiny || crossing[end] <= crossing[best] {
				best = end
			}
		}
		regions, start = append(regions, region{start: start, end: best}), best
	}
	return regions
}
