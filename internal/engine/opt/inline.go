package opt

import (
	"cmp"
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Inlining replaces calls with copies of their routines, those in the deepest loops first. A call outside
// all loops is replaced only if its routine has one, which then sees the caller's constants. Where a routine
// is too large, or has been copied into itself often enough, only the quick way out that it may start with
// is copied: half the calls of a recursion end there.
//
//	b0: call b1 then b2
//	b1: x = x + 1; return   =>   b0: x = x + 1; jump b2

// Bounds on inlining, in instructions but for the levels.
const (
	maxRoutineSize    = 200
	maxOnlyCalleeSize = 1000 // for a routine that has one call, so that its original goes
	maxRecursiveSize  = 40
	maxQuickExitSize  = 12
	maxRecursiveLevel = 3
	inlineBudget      = 5000
	recursionBudget   = 600 // of that, for the copies of routines inside themselves, and all that is copied into those
)

func inlineCalls(p *ir.Program) {
	if !slices.ContainsFunc(p.Blocks, isCall) {
		return
	}
	flow.EstimateDepths(p)
	in := inliner{program: p, copier: newCopier(p), routines: map[*ir.Block]*routine{}, calls: make([]int32, len(p.Blocks))}
	callers := slices.DeleteFunc(slices.Clone(p.Blocks), func(block *ir.Block) bool { return !isCall(block) })
	for _, block := range callers {
		in.calls[block.Exit.To.ID]++
	}
	slices.SortStableFunc(callers, func(x, y *ir.Block) int { return cmp.Compare(y.Depth, x.Depth) })
	for _, block := range callers[:min(len(callers), inlineBudget/4)] {
		in.worklist = append(in.worklist, &callSite{block: block, isInLoop: block.Depth > 0})
	}
	for _, site := range in.worklist {
		in.routineAt(site.block.Exit.To) // Before any is changed.
	}
	for budget := inlineBudget; len(in.worklist) > 0 && budget > 0; in.worklist = in.worklist[1:] {
		budget -= in.inline(in.worklist[0])
	}
	simplifyCFG(p)
	threadJumps(p) // A routine's constant result may decide its caller's next branch.
	simplifyCFG(p)
}

// callSite is a call that may be inlined.
type callSite struct {
	block    *ir.Block
	isInLoop bool
	within   *callSite // the call whose copy it lies in, if any
	callee   *ir.Block // once it has been inlined
}

// level counts the recursive calls among this one and those that it lies in.
func (s *callSite) level(entry *ir.Block) int {
	callees, count := []*ir.Block{entry}, 0
	for outer := s.within; outer != nil; outer = outer.within {
		if slices.Contains(callees, outer.callee) {
			count++
		}
		callees = append(callees, outer.callee)
	}
	return count
}

type inliner struct {
	program  *ir.Program
	copier   copier
	routines map[*ir.Block]*routine // by entry
	calls    []int32                // by the ID of an entry: how many the program had at first
	worklist []*callSite

	spentOnRecursion int
}

// routine is two excerpts of the code that a call runs. Either is empty if it is of no use.
type routine struct {
	whole, quickExit excerpt
	hasTicks         bool // it loops or calls
	isRecursive      bool // it calls itself directly
}

// excerpt is a snapshot of some blocks, of which the first is the way in.
type excerpt struct {
	originals []*ir.Block
	blocks    []ir.Block
	size      int
}

func (in *inliner) routineAt(entry *ir.Block) *routine {
	if in.routines[entry] == nil {
		r := &routine{}
		maxSize := maxRoutineSize
		if entry.ID < len(in.calls) && in.calls[entry.ID] == 1 {
			maxSize = maxOnlyCalleeSize
		}
		whole, isComplete := collect(entry, maxSize, func(*ir.Block) bool { return true })
		r.isRecursive = slices.ContainsFunc(whole.blocks, func(b ir.Block) bool { return isCall(&b) && b.Exit.To == entry })
		if isComplete && (!r.isRecursive || whole.size <= maxRecursiveSize) {
			r.whole, r.hasTicks = whole, slices.ContainsFunc(whole.blocks, ticks)
		}
		start, _ := collect(entry, maxQuickExitSize, leavesStackAlone)
		if slices.ContainsFunc(start.blocks, func(b ir.Block) bool { return b.Exit.Kind == ir.Return }) {
			r.quickExit = start
		}
		in.routines[entry] = r
	}
	return in.routines[entry]
}

func ticks(block ir.Block) bool {
	return slices.ContainsFunc(block.Instrs, func(in ir.Instr) bool { return in.Op == ir.Tick })
}

func leavesStackAlone(block *ir.Block) bool {
	return !isCall(block) && !slices.ContainsFunc(block.Instrs, func(in ir.Instr) bool { return in.Op == ir.Push || in.Op == ir.Pop })
}

// collect gathers the admitted blocks that run before the routine at entry returns, the nearest first.
func collect(entry *ir.Block, maxSize int, admits func(*ir.Block) bool) (e excerpt, isComplete bool) {
	isComplete, isCollected := true, map[*ir.Block]bool{}
	consider := func(block *ir.Block) {
		size := len(block.Instrs) + 1 + len(block.Exit.Cases)
		switch {
		case isCollected[block]:
		case e.size+size > maxSize || !admits(block):
			isComplete = false
		default:
			isCollected[block] = true
			e.originals, e.blocks, e.size = append(e.originals, block), append(e.blocks, *block), e.size+size
		}
	}
	consider(entry)
	for i := 0; i < len(e.originals); i++ {
		if block := e.originals[i]; isCall(block) {
			consider(block.Exit.Next)
		} else {
			for successor := range block.Exit.Successors() {
				consider(successor)
			}
		}
	}
	return e, isComplete
}

// inline returns the size of what it has copied.
func (in *inliner) inline(site *callSite) int {
	p, call := in.program, site.block.Exit
	r := in.routineAt(call.To)
	code := r.whole
	level := site.level(call.To)
	isTooDeep := level > 0 && (level >= maxRecursiveLevel || code.size > maxRecursiveSize || in.spentOnRecursion > recursionBudget)
	if code.size == 0 || r.hasTicks && isTooDeep {
		code = r.quickExit
	}
	if code.size == 0 || !site.isInLoop && (!r.hasTicks || r.isRecursive) {
		return 0
	}
	if level > 0 {
		in.spentOnRecursion += code.size
	}
	site.callee = call.To
	p.Remark("inlining")

	copies := map[*ir.Block]*ir.Block{}
	copyOf := func(original *ir.Block) *ir.Block {
		if copies[original] == nil {
			// Unless it is in the excerpt, the rest of the routine is called from here on.
			copies[original] = p.NewBlock()
			copies[original].Exit = ir.Exit{Kind: ir.Call, To: original, Next: call.Next, Pos: call.Pos}
		}
		return copies[original]
	}
	for i, original := range code.originals {
		block := copyOf(original)
		in.copier.appendCopy(block, &code.blocks[i])
		for j := range block.Instrs {
			block.Instrs[j].Pos = p.Inlined(block.Instrs[j].Pos, call.Pos)
		}
		switch exit := &block.Exit; exit.Kind {
		case ir.Return:
			*exit = ir.Exit{Kind: ir.Jump, To: call.Next, Pos: exit.Pos}
		case ir.Call:
			exit.Next = copyOf(exit.Next)
			in.worklist = append(in.worklist, &callSite{block: block, isInLoop: site.isInLoop || original.Depth > 0, within: site})
		default:
			for edge := range exit.EdgeCount() {
				*exit.Edge(edge) = copyOf(*exit.Edge(edge))
			}
		}
		block.Exit.Pos = p.Inlined(block.Exit.Pos, call.Pos)
	}
	site.block.Exit = ir.Exit{Kind: ir.Jump, To: copies[call.To], Pos: call.Pos}
	return code.size
}
