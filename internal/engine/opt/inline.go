package opt

import (
	"cmp"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Bounds on Inline, in instructions but for the levels.
const (
	maxRoutineSize   = 160
	maxRecursiveSize = 40
	maxQuickExitSize = 12
	maxLevels        = 3
	inlineBudget     = 4000
)

// Inline replaces the calls in loops and recursions, the deepest first, with copies of their routines.
// Where a routine is too large, or has been copied into itself often enough, it copies just the quick
// way out that the routine may start with: half the calls of a recursion end there.
func Inline(p *ir.Program) {
	if !slices.ContainsFunc(p.Blocks, isCall) {
		return
	}
	dropUnreachable(p)
	estimateDepths(p)
	in := inliner{program: p, routines: map[*ir.Block]*routine{}}
	for _, block := range p.Blocks {
		if isCall(block) && block.Depth > 0 {
			in.pending = append(in.pending, callSite{block: block})
		}
	}
	slices.SortStableFunc(in.pending, func(x, y callSite) int { return cmp.Compare(y.block.Depth, x.block.Depth) })
	in.pending = in.pending[:min(len(in.pending), inlineBudget)]
	for _, site := range in.pending {
		in.routineAt(site.block.Exit.To) // Before any is changed.
	}
	for budget := inlineBudget; len(in.pending) > 0 && budget > 0; in.pending = in.pending[1:] {
		budget -= in.inline(in.pending[0])
	}
}

func isCall(block *ir.Block) bool { return block.Exit.Kind == ir.Call }

type callSite struct {
	block *ir.Block
	level int // how many copies it lies in
}

type inliner struct {
	program  *ir.Program
	routines map[*ir.Block]*routine // by entry
	pending  []callSite
}

// routine is two excerpts of the code that a call runs. Either is empty if it is of no use.
type routine struct {
	whole, quickExit excerpt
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
		whole, isComplete := collect(entry, maxRoutineSize, func(*ir.Block) bool { return true })
		isRecursive := slices.ContainsFunc(whole.blocks, func(b ir.Block) bool { return isCall(&b) && b.Exit.To == entry })
		if isComplete && (!isRecursive || whole.size <= maxRecursiveSize) {
			r.whole = whole
		}
		start, _ := collect(entry, maxQuickExitSize, leavesStackAlone)
		if slices.ContainsFunc(start.blocks, func(b ir.Block) bool { return b.Exit.Kind == ir.Return }) {
			r.quickExit = start
		}
		in.routines[entry] = r
	}
	return in.routines[entry]
}

func leavesStackAlone(block *ir.Block) bool {
	return !isCall(block) && !slices.ContainsFunc(block.Instrs, func(in ir.Instr) bool { return in.Op == ir.Push || in.Op == ir.Pop })
}

// collect gathers the admitted blocks that run before the routine at entry returns, the nearest first.
func collect(entry *ir.Block, maxSize int, admits func(*ir.Block) bool) (e excerpt, isComplete bool) {
	isComplete = true
	consider := func(block *ir.Block) {
		size := len(block.Instrs) + 1 + len(block.Exit.Cases)
		switch {
		case slices.Contains(e.originals, block):
		case e.size+size > maxSize || !admits(block):
			isComplete = false
		default:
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
func (in *inliner) inline(site callSite) int {
	p, call := in.program, site.block.Exit
	r := in.routineAt(call.To)
	code := r.whole
	if code.size == 0 || site.level == maxLevels {
		code = r.quickExit
	}
	if code.size == 0 {
		return 0
	}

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
		appendCopy(p, block, &code.blocks[i])
		for j := range block.Instrs {
			block.Instrs[j].Pos = p.Inlined(block.Instrs[j].Pos, call.Pos)
		}
		switch exit := &block.Exit; exit.Kind {
		case ir.Return:
			*exit = ir.Exit{Kind: ir.Jump, To: call.Next, Pos: exit.Pos}
		case ir.Call:
			exit.Next = copyOf(exit.Next)
			in.pending = append(in.pending, callSite{block: block, level: site.level + 1})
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
