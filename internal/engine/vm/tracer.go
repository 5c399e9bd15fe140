package vm

// A traced run has to be able to stop before any instruction of the source, and yet be fast while it does not.
// So a block has two kinds of code. Its usual code counts all its steps at once, in the place of the first:
//
//	step; t[p] += 1; step; t[p] += 1; step; p += 1     becomes     steps 3; t[p] += 2; p += 1
//
// Where the debugger has to see one of those steps, the run goes on in careful code, which counts them one by
// one. All code is linked when the run first comes to it, and is dropped whenever it is out of date: when the
// breakpoints or the watches change, when the cells or the tape move, and when there is too much of it.

import (
	"context"
	"math"
	"slices"
	"unsafe"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

// Tracer runs a packed program, and calls a function at its steps.
type Tracer struct {
	code
	step sdk.StepFunc

	places  []place         // by index
	linked  []int32         // the blocks that have a start
	careful map[point]int32 // where the careful code from each point on starts
	drops   int             // how often the code has been dropped

	at      point // of the present step, or where the run is to start
	granted int64 // the steps that have been counted, and those that are left

	skip        *skip // what the present step has asked for
	ctx         context.Context
	breakpoints []sdk.Site // as Skip got them
	isMarked    map[ir.Pos]bool
	watches     watches
}

// point is an instruction of the IR, or with the index after the last one the exit of its block.
type point struct{ block, index int32 }

// place is what an instruction of a traced run was made from.
type place struct {
	block      *ir.Block
	start, end int32 // the instructions of the block
	ahead      int32 // how many steps have been counted that start only after it
	isCareful  bool
	isMerged   bool // it is the sum of several moves of a pointer
}

func (p place) point(index int32) point { return point{int32(p.block.ID), index} }

type skip struct {
	steps int64
	depth int
}

// NewTracer returns the tracer of a new machine.
func NewTracer(m *machine.Machine, step sdk.StepFunc) *Tracer {
	return &Tracer{code: code{machine: m, starts: make([]int32, m.Program.PackedBlocks())}, step: step, ctx: context.Background()}
}

// Run runs the machine's program to its end.
func (t *Tracer) Run(*machine.Machine) error {
	t.drop(minInstrs)
	return t.run(t.carefulCode(t.at), t.help)
}

// CallSite returns the position of the call that left a return address on the stack.
func (t *Tracer) CallSite(address int64) ir.Pos { return returnAddress(address).pos() }

// returnAddress holds the block to return to, and the position of the call. It outlasts the code.
type returnAddress int64

func newReturnAddress(call *ir.Exit) returnAddress {
	return returnAddress(call.Next.ID)<<32 | returnAddress(uint32(call.Pos))
}

func (a returnAddress) block() int64 { return int64(a >> 32) }
func (a returnAddress) pos() ir.Pos  { return ir.Pos(a) }

// Calls returns the sites of the calls in progress, the innermost last.
func (t *Tracer) Calls() []ir.Pos { return t.calls }

// Steps implements [sdk.Skipper].
func (t *Tracer) Steps() int64 { return t.granted - t.stepsLeft }

// Skip implements [sdk.Skipper], but takes the places that the watches read instead of their names.
func (t *Tracer) Skip(ctx context.Context, stretch sdk.Stretch, watched []machine.Read) {
	t.ctx, t.skip = ctx, &skip{steps: stretch.Steps, depth: stretch.Depth}
	if slices.Equal(stretch.Sites, t.breakpoints) && slices.Equal(watched, t.watches.places) {
		t.watches.remember(t.machine)
		return
	}
	t.breakpoints, t.isMarked = slices.Clone(stretch.Sites), map[ir.Pos]bool{}
	for _, site := range stretch.Sites {
		t.isMarked[ir.Pos(site)] = true
	}
	t.watches = newWatches(t.machine, watched)
	t.drop(cap(t.instrs))
}

// endStretch makes the next step that is counted call back. It takes back those that were counted ahead.
func (t *Tracer) endStretch(ahead int32) { t.granted, t.stepsLeft = t.Steps()-int64(ahead), 0 }

func (t *Tracer) help(in *instr) (next int32, err error) {
	m, at := t.machine, t.places[in.index]
	if t.ctx.Err() != nil {
		t.endStretch(0)
	}
	switch {
	case m.Fuel < 0:
	case in.op == opSteps && at.isCareful:
		return t.callBack(in, at)
	case in.op == opSteps:
		return t.carefulCode(at.point(at.start)), nil
	case in.op == opWatch, in.op == opWatchTape:
		if !t.watches.haveChanged(m) {
			return in.index + 1, nil
		}
		t.endStretch(at.ahead)
		if at.ahead == 0 {
			return in.index + 1, nil
		}
		return t.carefulCode(at.point(at.end)), nil
	case at.isMerged: // Only the single moves can tell which of them meets the end of the tape.
		*in.dst -= in.n
		return t.goOnCarefully(at, at.start), nil
	case in.op == opLink:
		return t.resolve(in), nil
	case in.op == opLinkBack:
		return t.usualCode(int(t.returnTo)), nil
	case in.op == opSwitch:
		return t.usualCode(at.block.Exit.Choose(*in.a, 0).ID), nil
	case in.op == opEnter && len(t.calls) == cap(t.calls):
		t.calls = slices.Grow(t.calls, 1)
		m.Fuel += int64(in.ticks) // The instruction starts over.
		return in.index, nil
	}

	layout := m.LayoutVersion()
	next, err = t.code.help(in)
	switch {
	case err != nil:
		t.endStretch(at.ahead)
	case t.isOutdatedSince(layout):
		t.drop(cap(t.instrs))
		next = t.goOnCarefully(at, at.end)
	}
	return next, err
}

func (t *Tracer) isOutdatedSince(layout int) bool {
	return layout != t.machine.LayoutVersion() && (t.hasMoved() || t.watches.haveMoved())
}

// goOnCarefully leaves a place for the careful code from an instruction of its block on.
func (t *Tracer) goOnCarefully(from place, index int32) int32 {
	t.stepsLeft += int64(from.ahead)
	return t.carefulCode(from.point(index))
}

// callBack shows a step to the debugger, and then counts it.
func (t *Tracer) callBack(in *instr, at place) (next int32, err error) {
	step := &at.block.Instrs[at.start]
	t.endStretch(0)
	t.at, t.skip, t.ctx, t.leastDepth = at.point(at.start), nil, context.Background(), 0
	drops, layout, next := t.drops, t.machine.LayoutVersion(), in.index+1
	if err = t.machine.Console().Flush(); err == nil {
		err = t.step(sdk.Site(step.Pos), t.depth(in))
	}
	if err != nil {
		return ended, &machine.Failure{Pos: step.Pos, Err: err}
	}
	t.granted++
	if t.skip != nil {
		t.stepsLeft, t.leastDepth = min(max(t.skip.steps, t.granted), neverPasses-1)-t.granted, t.skip.depth
		t.granted += t.stepsLeft
	}
	if t.isOutdatedSince(layout) { // The user has set a value.
		t.drop(cap(t.instrs))
	}
	if drops != t.drops {
		next = t.carefulCode(at.point(at.end))
	}
	return next, nil
}

// neverPasses is a count of steps that are never all left.
const neverPasses = math.MaxInt64

// Checkpoint is a traced run at one of its steps.
type Checkpoint struct {
	machine *machine.Snapshot
	at      point
	steps   int64
	calls   []ir.Pos
}

// Checkpoint implements [sdk.Checkpointer].
func (t *Tracer) Checkpoint(maxBytes int64) sdk.Checkpoint {
	saved := t.machine.Snapshot(maxBytes - callBytes(t.calls))
	if saved == nil {
		return nil
	}
	return &Checkpoint{machine: saved, at: t.at, steps: t.Steps(), calls: slices.Clone(t.calls)}
}

// Bytes implements [sdk.Checkpoint].
func (c *Checkpoint) Bytes() int64 { return c.machine.Bytes + callBytes(c.calls) }

func callBytes(calls []ir.Pos) int64 { return int64(len(calls)) * int64(unsafe.Sizeof(ir.Pos(0))) }

// Restore makes the run start at a checkpoint.
func (t *Tracer) Restore(c *Checkpoint) error {
	t.at, t.granted, t.calls = c.at, c.steps, slices.Clone(c.calls)
	return t.machine.Restore(c.machine)
}
