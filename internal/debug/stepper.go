package debug

import (
	"context"
	"io"
	"iter"
	"sync/atomic"

	"github.com/esorun/esorun/sdk"
)

// maxCalls is how many of the calls in progress a pause lists.
const maxCalls = 20

// withBreakpoints is an [sdk.Traceable] whose source has breakpoints of its own.
type withBreakpoints interface {
	Breakpoints() iter.Seq[sdk.Site]
}

// Stepper is the [Target] for a program in this process. It must be closed.
type Stepper struct {
	program sdk.Traceable
	name    string // of the program's own source
	input   []byte
	output  transcript
	run     *run
}

// NewStepper pauses a program before its first instruction. Name is that of the program's own source.
func NewStepper(program sdk.Traceable, name string, input []byte) (*Stepper, error) {
	s := &Stepper{program: program, name: name, input: input, output: transcript{to: io.Discard}}
	var err error
	s.run, err = s.newRun()
	if err != nil {
		return nil, err
	}
	s.run.advance(func() bool { return true })
	return s, nil
}

// Close ends the run that is waiting.
func (s *Stepper) Close() { s.run.abandon() }

// Move implements [Target].
func (s *Stepper) Move(ctx context.Context, move Move, output io.Writer) (Pause, error) {
	var interrupted atomic.Bool // Asking ctx would cost more than a step.
	interrupted.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { interrupted.Store(true) })()
	s.output.to = output
	if move.Kind == Back {
		return s.back(max(move.Count, 1), &interrupted)
	}
	return s.forward(move, &interrupted)
}

func (s *Stepper) forward(move Move, interrupted *atomic.Bool) (Pause, error) {
	r := s.run
	if r.ended {
		return Pause{}, usageErrorf("the program has ended").WithHint(`"back" undoes a step`)
	}
	watches, err := newWatches(r, move.Watches)
	if err != nil {
		return Pause{}, err
	}
	breakpoints := map[sdk.Site]bool{}
	for _, site := range move.Breakpoints {
		breakpoints[site] = true
	}
	if program, ok := s.program.(withBreakpoints); ok {
		for site := range program.Breakpoints() {
			breakpoints[site] = true
		}
	}
	hasArrived := goal(r, move)

	var changes []Change
	wasInterrupted := false
	r.advance(func() bool {
		changes = watches.changes()
		if len(changes) > 0 || hasArrived() || breakpoints[r.site] {
			return true
		}
		wasInterrupted = interrupted.Load()
		return wasInterrupted
	})
	if r.ended {
		changes = watches.changes()
	}
	pause := s.Pause()
	pause.Changes, pause.Interrupted = changes, wasInterrupted
	return pause, nil
}

// goal returns a function that is called after each step, and tells whether the move is complete.
func goal(r *run, move Move) func() bool {
	if move.Kind == Continue {
		return func() bool { return false }
	}
	left, depth, skipsCalls := move.Count, r.depth, move.Kind == Next
	return func() bool {
		if skipsCalls && r.depth > depth {
			return false
		}
		left, depth = left-1, r.depth
		return left <= 0
	}
}

// back keeps the present run until the new one has arrived, so an interruption loses nothing.
func (s *Stepper) back(count int64, interrupted *atomic.Bool) (Pause, error) {
	if s.run.steps == 0 {
		return Pause{}, usageErrorf("the history ends here, at the start of the program")
	}
	replay, err := s.newRun()
	if err != nil {
		return Pause{}, err
	}
	target := max(s.run.steps-count, 0)
	replay.advance(func() bool { return replay.steps == target || interrupted.Load() })
	if replay.ended {
		return Pause{}, sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot go back: run again, the program ended after only %d steps", replay.steps)
	}
	hasArrived := replay.steps == target
	if hasArrived {
		s.run, replay = replay, s.run
	}
	replay.abandon()
	pause := s.Pause()
	pause.Interrupted = !hasArrived
	return pause, nil
}

// Pause tells where the program stands.
func (s *Stepper) Pause() Pause {
	r := s.run
	pause := Pause{Steps: r.steps, State: r.State(), Ended: r.ended, Failure: r.failure}
	if !r.ended {
		pause.Site, pause.Position, pause.Origin = r.site, s.position(r.site), s.program.Origin(r.site)
	}
	for call := range r.Calls() {
		pause.HasEarlierCalls = len(pause.Calls) == maxCalls
		if pause.HasEarlierCalls {
			break
		}
		pause.Calls = append(pause.Calls, s.position(call))
	}
	return pause
}

func (s *Stepper) position(site sdk.Site) sdk.Position {
	in := s.program.Instruction(site)
	return in.Source.Position(in.Offset)
}

// Value implements [Target].
func (s *Stepper) Value(_ context.Context, name string) (string, error) {
	read, err := s.run.Watch(name)
	if err != nil {
		return "", err
	}
	return read(), nil
}
