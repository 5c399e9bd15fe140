package regalloc

import (
	"cmp"
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/ssa"
)

// allocator allocates one function. Its values are the function's temporaries, and then the tracked variables.
//
// Positions number the function in the order of its blocks. A block's phis assign at its first position. Each
// instruction reads at one position and assigns at the next, and the exit reads at the last.
type allocator struct {
	*ssa.Function
	variables *flow.Liveness
	registers int

	starts []int32   // by block ID, and one more for the end
	webs   []*web    // by value; nil if it does not occur
	liveIn [][]int32 // by block ID: the values that are live at its start, without those of its phis

	occurrences [][]occurrence // by value, in the order of positions
	spillSlots  int
}

// occurrence is a read or an assignment of a value.
type occurrence struct {
	block        *ssa.Block
	position     int32
	isAssignment bool
	isFree       bool // it needs no instruction if the value stays in one place: a phi, a copy or the boundary
}

// segment is the positions from start below end, within one block.
type segment struct {
	start, end int32
	block      *ssa.Block
}

// valueOf returns the value that an operand is, or -1.
func (a *allocator) valueOf(operand ir.Operand) int {
	if operand.Kind() == ir.Temp {
		return operand.Index()
	}
	for bit := range a.variables.SetOf(operand).Members() {
		return a.Temps + bit
	}
	return -1
}

func (a *allocator) findRanges() {
	a.starts = make([]int32, len(a.Blocks)+1)
	for id, block := range a.Blocks {
		a.starts[id+1] = a.starts[id] + 2*int32(len(block.Instrs)) + 2
	}
	a.findOccurrences()
	a.webs, a.liveIn = make([]*web, len(a.occurrences)), make([][]int32, len(a.Blocks))
	r := rangeFinder{allocator: a, marks: make([]blockMark, len(a.Blocks))}
	for value, occurrences := range a.occurrences {
		if len(occurrences) == 0 {
			continue
		}
		a.webs[value] = &web{values: []int{value}, segments: r.rangeOf(int32(value), occurrences), preferred: inMemory}
		if value >= a.Temps {
			a.webs[value].variable = a.variables.Tracked[value-a.Temps]
		}
	}
}

func (a *allocator) findOccurrences() {
	a.occurrences = make([][]occurrence, a.Temps+len(a.variables.Tracked))
	concerned := a.concernedVariables()
	for _, block := range a.Blocks {
		note := func(operand ir.Operand, at occurrence) {
			if value := a.valueOf(operand); value >= 0 {
				at.block = block
				a.occurrences[value] = append(a.occurrences[value], at)
			}
		}
		position := a.starts[block.ID]
		for _, phi := range block.Phis {
			note(phi.Dst, occurrence{position: position, isAssignment: true, isFree: true})
		}
		for bit := range (block.Live & concerned).Members() {
			note(a.variables.Tracked[bit], occurrence{position: position, isAssignment: block.Entry != nil, isFree: true})
		}
		for i := range block.Instrs {
			in := &block.Instrs[i]
			isCopy := in.Op == ir.Move && a.valueOf(in.A) >= 0 && a.valueOf(in.Dst) >= 0
			for _, input := range in.Inputs() {
				note(*input, occurrence{position: position + 1, isFree: isCopy})
			}
			position += 2
			note(in.Dst, occurrence{position: position, isAssignment: true, isFree: isCopy})
		}
		note(block.Exit.A, occurrence{position: position + 1})
		note(block.Exit.B, occurrence{position: position + 1})
		if len(block.Succs) == 1 {
			succ := block.Succs[0]
			index := succ.PredIndex(block)
			for _, phi := range succ.Phis {
				note(phi.Args[index], occurrence{position: position + 1, isFree: true})
			}
		}
	}
}

// concernedVariables returns those that the function copies, and those whose registers it must not lose.
func (a *allocator) concernedVariables() (concerned flow.Set) {
	for _, variable := range a.Program.Pinned {
		concerned |= a.variables.SetOf(variable)
	}
	for _, block := range a.Blocks {
		for i := range block.Instrs {
			concerned |= a.variables.SetOf(block.Instrs[i].A) | a.variables.SetOf(block.Instrs[i].Dst)
		}
	}
	return concerned
}

// rangeFinder walks back from each read of a value to its assignments.
type rangeFinder struct {
	*allocator
	marks    []blockMark // by block ID
	worklist []*ssa.Block
}

// blockMark is what is known of one value in a block.
type blockMark struct {
	value             int32 // plus one, so that a mark for another value counts as empty
	assignedAt        int32 // the last assignment, or 0
	isLiveIn, liveOut bool
}

func (r *rangeFinder) rangeOf(value int32, occurrences []occurrence) []segment {
	markOf := func(block *ssa.Block) *blockMark {
		mark := &r.marks[block.ID]
		if mark.value != value+1 {
			*mark = blockMark{value: value + 1}
		}
		return mark
	}
	var segments []segment
	liveUntil := func(block *ssa.Block, end int32) {
		mark := markOf(block)
		segments = append(segments, segment{start: max(mark.assignedAt, r.starts[block.ID]), end: end, block: block})
		if mark.assignedAt == 0 && !mark.isLiveIn {
			mark.isLiveIn = true
			r.liveIn[block.ID], r.worklist = append(r.liveIn[block.ID], value), append(r.worklist, block.Preds...)
		}
	}
	for _, at := range occurrences {
		if at.isAssignment {
			markOf(at.block).assignedAt = at.position
		}
		liveUntil(at.block, at.position+1)
	}
	for len(r.worklist) > 0 {
		block := r.worklist[len(r.worklist)-1]
		r.worklist = r.worklist[:len(r.worklist)-1]
		if mark := markOf(block); !mark.liveOut {
			mark.liveOut = true
			liveUntil(block, r.starts[block.ID+1])
		}
	}

	slices.SortFunc(segments, func(x, y segment) int { return cmp.Compare(x.start, y.start) })
	merged := segments[:1]
	for _, next := range segments[1:] {
		if last := &merged[len(merged)-1]; next.start < last.end {
			last.end = max(last.end, next.end)
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}
