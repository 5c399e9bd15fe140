// Package stepper is the plugin's half of the debugger, for any [sdk.Traceable].
//
// A run is a coroutine that waits inside its step function. To go back, a new run is taken to the wanted
// step on the same input, so history takes no memory. Output that an earlier run has written is dropped.
package stepper

import (
	"context"
	"io"
	"sync/atomic"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// maxCalls is how many of the calls in progress a pause lists.
const maxCalls = 20

// Stepper is a program that is paused. It must be closed.
type Stepper struct {
	program sdk.Traceable
	name    string // of the program's own source
	input   []byte
	output  transcript
	run     *run
}

// New pauses a program before its first instruction.
func New(program sdk.Traceable, name string, input []byte) (*Stepper, error) {
	s := &Stepper{program: program, name: name, input: input, output: transcript{to: io.Discard}}
	var err error
	if s.run, err = s.newRun(); err != nil {
		return nil, err
	}
	s.run.advance(func() bool { return true })
	return s, nil
}

// Close ends the run that is waiting.
func (s *Stepper) Close() { s.run.abandon() }

// Move runs the program to its next pause. Ending ctx makes it pause early.
func (s *Stepper) Move(ctx context.Context, move *pb.Move, output io.Writer) (wire.Pause, error) {
	var interrupted atomic.Bool // Asking ctx would cost more than a step.
	interrupted.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { interrupted.Store(true) })()
	s.output.to = output
	if move.GetKind() == pb.MoveKind_MOVE_KIND_BACK {
		return s.back(max(move.GetCount(), 1), &interrupted)
	}
	return s.forward(move, &interrupted)
}

func (s *Stepper) forward(move *pb.Move, interrupted *atomic.Bool) (wire.Pause, error) {
	r := s.run
	if r.ended {
		return wire.Pause{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the program has ended").WithHint(`"back" undoes a step`)
	}
	watches, err := newWatches(r, move.GetWatches())
	if err != nil {
		return wire.Pause{}, err
	}
	breakpoints := map[sdk.Site]bool{}
	for _, site := range move.GetBreakpoints() {
		breakpoints[sdk.Site(site)] = true
	}
	hasArrived := goal(r, move)

	var changes []wire.Change
	cutShort := false
	r.advance(func() bool {
		if changes = watches.changes(); len(changes) > 0 || hasArrived() || breakpoints[r.site] {
			return true
		}
		cutShort = interrupted.Load()
		return cutShort
	})
	if r.ended {
		changes = watches.changes()
	}
	pause := s.Pause()
	pause.Changes, pause.Interrupted = changes, cutShort
	return pause, nil
}

// goal returns a function that is called after each step, and tells whether the move is complete.
func goal(r *run, move *pb.Move) func() bool {
	if move.GetKind() == pb.MoveKind_MOVE_KIND_CONTINUE {
		return func() bool { return false }
	}
	left, depth, skipsCalls := move.GetCount(), r.depth, move.GetKind() == pb.MoveKind_MOVE_KIND_NEXT
	return func() bool {
		if skipsCalls && r.depth > depth {
			return false
		}
		left, depth = left-1, r.depth
		return left <= 0
	}
}

// back keeps the present run until the new one has arrived, so an interruption loses nothing.
func (s *Stepper) back(count int64, interrupted *atomic.Bool) (wire.Pause, error) {
	if s.run.steps == 0 {
		return wire.Pause{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the history ends here, at the start of the program")
	}
	replay, err := s.newRun()
	if err != nil {
		return wire.Pause{}, err
	}
	target := max(s.run.steps-count, 0)
	replay.advance(func() bool { return replay.steps == target || interrupted.Load() })
	if replay.ended {
		return wire.Pause{}, sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot go back: run again, the program ended after only %d steps", replay.steps)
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
func (s *Stepper) Pause() wire.Pause {
	r := s.run
	pause := wire.Pause{Steps: r.steps, State: r.State(), Ended: r.ended, Failure: r.failure}
	if !r.ended {
		pause.Site, pause.Position, pause.Origin = r.site, s.position(r.site), s.program.Origin(r.site)
	}
	for call := range r.Calls() {
		if pause.HasEarlierCalls = len(pause.Calls) == maxCalls; pause.HasEarlierCalls {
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

// Value returns what a cell or a variable holds, and nothing if it does not exist at this point.
func (s *Stepper) Value(name string) (string, error) {
	read, err := s.run.Watch(name)
	if err != nil {
		return "", err
	}
	return read(), nil
}
