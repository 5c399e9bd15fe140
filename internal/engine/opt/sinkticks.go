package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Tick sinking delays each tick, across branches too, until it can merge with a later one. A turn of a loop then
// has one tick, however many calls were inlined into it. An instruction on the way that may end the run is told
// how many steps are owed, so errors and limits stay exact.
//
//	b0: tick; trap if x < 0; if y == 0 then b1 else b2        b0: owe 1; trap if x < 0; if y == 0 then b1 else b2
//	b1: tick; print(x)                                   =>   b1: tick 2; print(x)
//	b2: print(y)                                              b2: tick; print(y)

// maxTunedProgram is the size, in instructions, up to which the last passes are worth their time.
const maxTunedProgram = 30_000

// needsStepsCounted reports whether no step may be owed at an instruction.
func needsStepsCounted(in ir.Instr) bool {
	return in.Op == ir.Invoke || in.Op == ir.Push || in.Op == ir.Pop
}

// tickSinker visits the blocks in reverse postorder. What is owed is a Tick, or the zero Instr for nothing.
type tickSinker struct {
	program      *ir.Program
	loops        flow.Loops
	predecessors flow.Predecessors
	inherits     []bool     // by block ID: steps may be owed at its start
	owedAtEnd    []ir.Instr // by block ID
}

func sinkTicks(p *ir.Program) {
	if p.Size() > maxTunedProgram {
		return
	}
	flow.DropUnreachable(p)
	loops := flow.EstimateDepths(p)
	order := flow.ReversePostorder(p)
	s := tickSinker{program: p, loops: loops, predecessors: flow.FindPredecessors(p), owedAtEnd: make([]ir.Instr, len(p.Blocks))}
	s.findHeirs(order)
	for _, block := range order {
		s.sink(block, s.owedAtStart(block))
	}
}

// findHeirs marks the blocks that all ways reach with the same ticks behind them. No loop's header is one,
// so every cycle keeps a tick.
func (s *tickSinker) findHeirs(order []*ir.Block) {
	s.inherits = make([]bool, len(order))
	lastToCount := make([]*ir.Block, len(order)) // by block ID: the block whose end owes the same as its own
	for _, block := range order {
		from := s.predecessors.Of(block)
		differs := func(other *ir.Block) bool {
			return lastToCount[other.ID] == nil || lastToCount[other.ID] != lastToCount[from[0].ID]
		}
		s.inherits[block.ID] = block.ID != 0 && !slices.ContainsFunc(from, differs)
		lastToCount[block.ID] = block
		counts := func(in ir.Instr) bool { return in.Op == ir.Tick || needsStepsCounted(in) }
		if s.inherits[block.ID] && !slices.ContainsFunc(block.Instrs, counts) {
			lastToCount[block.ID] = lastToCount[from[0].ID]
		}
	}
}

// owedAtStart returns what a block inherits. If its predecessors turn out to differ, they settle on their edges.
func (s *tickSinker) owedAtStart(block *ir.Block) ir.Instr {
	if !s.inherits[block.ID] {
		return ir.Instr{}
	}
	from := s.predecessors.Of(block)
	owed := s.owedAtEnd[from[0].ID]
	if !slices.ContainsFunc(from, func(other *ir.Block) bool { return s.owedAtEnd[other.ID] != owed }) {
		return owed
	}
	for _, other := range from {
		s.settleOnEdges(other, func(to *ir.Block) bool { return to == block })
	}
	return ir.Instr{}
}

func (s *tickSinker) sink(block *ir.Block, owed ir.Instr) {
	var instrs []ir.Instr
	settle := func() {
		if owed.Op == ir.Tick {
			instrs, owed = append(instrs, owed), ir.Instr{}
		}
	}
	for _, in := range block.Instrs {
		switch {
		case in.Op == ir.Tick && owed.Op == ir.Tick && owed.Steps()+in.Steps() <= maxMergedSteps:
			s.program.MergeTicks(&owed, &in)
			s.program.Remark("tick sinking")
			continue
		case in.Op == ir.Tick:
			settle()
			owed = in
			continue
		case needsStepsCounted(in):
			settle()
		case in.Op.IsObservable() && owed.Op == ir.Tick:
			marker := owed
			marker.Op = ir.Owe
			instrs = append(instrs, marker)
		}
		instrs = append(instrs, in)
	}
	if s.mustSettleAtEnd(block) {
		settle()
	}
	block.Instrs, s.owedAtEnd[block.ID] = instrs, owed
	s.settleOnEdges(block, func(to *ir.Block) bool { return !s.inherits[to.ID] })
}

// mustSettleAtEnd reports whether a likely successor cannot inherit. Only an unlikely edge is worth a block of its own.
func (s *tickSinker) mustSettleAtEnd(block *ir.Block) bool {
	if block.Exit.Kind != ir.Jump && block.Exit.Kind != ir.Branch {
		return true
	}
	for successor := range block.Exit.Successors() {
		isUnlikely := block.Exit.Kind == ir.Branch && (successor.Heat > block.Heat || s.loops.Leaves(block, successor))
		if !s.inherits[successor.ID] && !isUnlikely {
			return true
		}
	}
	return false
}

// settleOnEdges puts what a block owes on its edges to some of its successors.
func (s *tickSinker) settleOnEdges(block *ir.Block, isChosen func(*ir.Block) bool) {
	owed := s.owedAtEnd[block.ID]
	for i := 0; owed.Op == ir.Tick && i < block.Exit.EdgeCount(); i++ {
		edge := block.Exit.Edge(i)
		if (*edge).ID >= len(s.inherits) || !isChosen(*edge) {
			continue
		}
		between := s.program.NewBlock()
		between.Heat, between.Instrs = max(block.Heat, (*edge).Heat), []ir.Instr{owed}
		between.Exit, *edge = ir.Exit{Kind: ir.Jump, To: *edge, Pos: block.Exit.Pos}, between
	}
}
