package sdk

import "context"

// Skipper is a [TracedRun] that can run many instructions without a call of its [StepFunc]. It makes the
// debugger's "continue" and the profiler fast.
type Skipper interface {
	// Skip is called during a step. It lets the run leave out the calls of its StepFunc until the stretch
	// ends, or soon after ctx does. The run may end the stretch early, and goes on one step at a time.
	Skip(ctx context.Context, stretch Stretch)

	// Steps returns how many instructions the run has started. That of the present step is not yet among them.
	Steps() int64
}

// Stretch is a series of instructions that nobody needs to see. It ends before the first instruction for
// which one of its fields holds.
type Stretch struct {
	Steps   int64    // the run has started this many
	Sites   []Site   // it is one of these
	Depth   int      // its depth is less than this
	Watches []string // the one before it has changed one of these names of [TracedRun.Watch]
}

// Checkpointer is a [TracedRun] whose state can be saved, so that the debugger need not go back by way of
// the start.
type Checkpointer interface {
	// Checkpoint is called during a step. It returns nil if the state takes more than maxBytes.
	Checkpoint(maxBytes int64) Checkpoint

	// Restore is called on a new run of the same program, which then begins with the step of the checkpoint.
	// Its input still starts at the beginning, and it passes over what had been read. It writes only the
	// output that comes after the checkpoint.
	Restore(Checkpoint)
}

// Checkpoint is the saved state of a run. It never changes, and can be restored many times.
type Checkpoint interface {
	// Bytes returns about how much memory it takes.
	Bytes() int64
}
