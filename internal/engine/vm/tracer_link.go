package vm

import (
	"math"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

const (
	// Bounds on the room for the code of a traced run. It doubles whenever it is full.
	minInstrs, maxInstrs = 1 << 8, 1 << 19

	// chainInstrs is about how much is linked ahead of need, so that blocks can fall through to one another.
	chainInstrs = 256

	// unlinked is the start of a block that has no code. The instruction there is never run.
	unlinked = 0

	// noFollower is the ID of no block.
	noFollower = -1
)

// drop forgets all code, and leaves room for so many instructions. They point at one another, so they never move.
func (t *Tracer) drop(room int) {
	if room > cap(t.instrs) {
		t.instrs = make([]instr, 0, room)
	}
	for _, id := range t.linked {
		t.starts[id] = unlinked
	}
	clear(t.instrs) // These would keep old windows and blocks alive.
	clear(t.origins)
	clear(t.places)
	t.instrs, t.origins, t.places = append(t.instrs[:0], instr{op: opHalt}), append(t.origins[:0], origin{}), append(t.places[:0], place{})
	t.tables, t.linked, t.careful = nil, t.linked[:0], map[point]int32{}
	t.cells, t.tape = t.placement()
	t.watches.locate()
	t.drops++
}

// usualCode returns the start of a block.
func (t *Tracer) usualCode(id int) int32 {
	if t.starts[id] == unlinked {
		return t.link(point{block: int32(id)}, false)
	}
	return t.starts[id]
}

// carefulCode returns the start of careful code for the rest of a block.
func (t *Tracer) carefulCode(from point) int32 {
	start, isLinked := t.careful[from]
	if !isLinked {
		start = t.link(from, true)
		t.careful[from] = start
	}
	return start
}

// resolve links the block of an opLink, and leads the way there.
func (t *Tracer) resolve(stub *instr) int32 {
	drops := t.drops
	start := t.usualCode(int(stub.n))
	if drops != t.drops {
		return start
	}
	stub.op, stub.to = opJump, &t.instrs[start]
	if from := stub.otherwise; from != nil && from.to == stub {
		from.to = stub.to
	} else if from != nil {
		from.otherwise = stub.to
	}
	return start
}

// traceLinker translates a chain of blocks for a traced run.
type traceLinker struct {
	linker
	tracer *Tracer
	at     place // of what is emitted next
}

// link translates a block from a point on, with a few that follow it, and returns where the code starts.
func (t *Tracer) link(from point, isCareful bool) int32 {
	l := traceLinker{linker: linker{code: &t.code, program: t.machine.Program}, tracer: t}
	block := l.program.Unpack(int(from.block))
	if !l.hasRoomFor(block) {
		t.drop(max(min(2*cap(t.instrs), maxInstrs), 2*l.mostFor(block)))
	}
	first, firstTable := len(t.instrs), len(t.tables)
	for index := int(from.index); block != nil; index, isCareful = 0, false {
		if !isCareful {
			t.starts[block.ID], t.linked = int32(len(t.instrs)), append(t.linked, int32(block.ID))
		}
		instrs, test := withoutTapeTest(block, l.program)
		l.at = place{block: block, isCareful: isCareful || slices.ContainsFunc(instrs, t.isBreakpoint)}
		l.body(instrs, index)
		block = l.end(block, test, len(t.instrs)-first < chainInstrs)
	}

	for _, j := range l.jumps {
		in := &t.instrs[j.index]
		in.to = &t.instrs[l.startOrStub(j.to.ID, in)]
		if j.otherwise != nil {
			in.otherwise = &t.instrs[l.startOrStub(j.otherwise.ID, in)]
		}
	}
	for _, table := range t.tables[firstTable:] {
		for i, id := range table {
			table[i] = l.startOrStub(int(id), nil)
		}
	}
	pairUp(t.instrs[first:])
	return int32(first)
}

func (t *Tracer) isBreakpoint(in ir.Instr) bool { return in.IsStep() && t.isMarked[in.Pos] }

// mostFor returns how many instructions a block can take, with its watches and its stubs.
func (l *traceLinker) mostFor(block *ir.Block) int {
	return block.Size()*(2+len(l.tracer.watches.places)) + (maxSparsity+1)*block.Exit.EdgeCount() + 4
}

func (l *traceLinker) hasRoomFor(blocks ...*ir.Block) bool {
	room := cap(l.instrs) - len(l.instrs) - 2*len(l.jumps)
	for _, block := range blocks {
		room -= l.mostFor(block)
	}
	return room > 0
}

func (l *traceLinker) startOrStub(id int, from *instr) int32 {
	if l.starts[id] != unlinked {
		return l.starts[id]
	}
	l.emit(instr{op: opLink, n: int64(id), otherwise: from}, origin{})
	l.place(0, 0)
	return int32(len(l.instrs) - 1)
}

// place notes that all that has been emitted since the last call stands for these instructions of the block.
func (l *traceLinker) place(start, end int) {
	l.at.start, l.at.end = int32(start), int32(end)
	for len(l.tracer.places) < len(l.instrs) {
		l.tracer.places = append(l.tracer.places, l.at)
	}
}

// body translates the instructions of a block from an index on.
func (l *traceLinker) body(instrs []ir.Instr, index int) {
	first := len(l.instrs)
	unchecked := index // the first instruction whose writes no watch has seen
	if index > 0 {
		unchecked = 0 // The step may have begun in other code.
	}
	for index < len(instrs) {
		start := index
		switch in := &instrs[index]; {
		case in.IsStep():
			l.checkWatches(instrs[unchecked:index], index)
			l.step(instrs, index)
			index, unchecked = index+1, index
		case in.Op == ir.Tick:
			l.flushTick()
			l.tick, index = in, index+1
		default:
			isSecond := len(l.instrs) > first && l.tick == nil && !l.at.isCareful
			index += l.translate(instrs[index:])
			if isSecond {
				l.merge()
			}
		}
		l.place(start, index)
	}
	l.checkWatches(instrs[unchecked:], len(instrs))
}

// step translates the step at an index. In usual code the first counts all, and the others leave nothing.
func (l *traceLinker) step(instrs []ir.Instr, index int) {
	if l.at.ahead > 0 {
		l.flushTick() // If it fails, this step has not started.
		l.place(index, index)
		l.at.ahead--
		return
	}
	counted := instrs[index:]
	if l.at.isCareful {
		counted = counted[:1]
	}
	out := instr{op: opSteps, factor: math.MaxInt32}
	for i := range counted {
		if counted[i].IsStep() {
			out.n, out.factor = out.n+1, min(out.factor, counted[i].Offset)
		}
	}
	ahead := int32(out.n - 1)
	if l.tracer.isBreakpoint(instrs[index]) {
		out.n = neverPasses
	}
	l.emit(out, origin{})
	l.place(index, index+1)
	l.at.ahead = ahead
}

// merge adds the last instruction to the one before, if both add a constant to the same element or pointer.
// Runs of those are most of a Brainfuck program.
func (l *traceLinker) merge() {
	last := len(l.instrs) - 1
	first, second := &l.instrs[last-1], &l.instrs[last]
	if first.op != second.op || first.a != second.a {
		return
	}
	addsConstant := func(index int) bool { return !l.origins[index].instr.B.IsRegister() }
	switch {
	case first.op == opBump && first.n == second.n && addsConstant(last-1) && addsConstant(last):
		first.b = new(*first.b + *second.b)
	case first.op == opAdvance && first.dst == first.a && second.dst == second.a && first.n*second.n > 0 && isSmall(first.n) && isSmall(second.n):
		first.n += second.n
		l.tracer.places[last-1].isMerged = true
	default:
		return
	}
	l.instrs, l.origins = l.instrs[:last], l.origins[:last]
}

func isSmall(n int64) bool { return n == int64(int32(n)) }

// end translates the exit of a block, and returns the block that has to be linked next, if any.
func (l *traceLinker) end(block *ir.Block, test *ir.Instr, mayGoOn bool) (follower *ir.Block) {
	defer l.place(len(block.Instrs), len(block.Instrs))
	switch exit := &block.Exit; {
	case test != nil:
		l.tapeTest(test, exit)
	case exit.Kind == ir.Call:
		l.emitJump(instr{op: opEnter, n: int64(newReturnAddress(exit)), factor: int32(siteOfCall(block))}, exit, exit.To, nil)
	case exit.Kind == ir.Return:
		l.emit(instr{op: opLeave}, origin{pos: exit.Pos})
		l.emit(instr{op: opLinkBack}, origin{})
	default:
		followingID := noFollower
		if mayGoOn {
			follower = l.followerOf(block)
		}
		if follower != nil {
			followingID = follower.ID
		}
		l.exit(block, followingID)
		l.flushTick()
	}
	return follower
}

// followerOf returns a successor that has no code yet, if it fits.
func (l *traceLinker) followerOf(block *ir.Block) *ir.Block {
	if block.Exit.Kind == ir.Switch {
		return nil
	}
	for successor := range block.Exit.Successors() {
		if l.starts[successor.ID] != unlinked {
			continue
		}
		if follower := l.program.Unpack(successor.ID); l.hasRoomFor(block, follower) {
			return follower
		}
	}
	return nil
}

// siteOfCall returns the last step of a block that ends in a call, or else the position of the call.
func siteOfCall(block *ir.Block) ir.Pos {
	for _, in := range slices.Backward(block.Instrs) {
		if in.IsStep() {
			return in.Pos
		}
	}
	return block.Exit.Pos
}
