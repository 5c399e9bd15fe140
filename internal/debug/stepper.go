package debug

import (
	"context"
	"io"
	"sync/atomic"

	"github.com/esorun/esorun/sdk"
)

// maxCalls is how many of the calls in progress a pause lists.
const maxCalls = 20

// Stepper holds a paused program in this process, and does the work of a [Target]. It must be closed.
type Stepper struct {
	program sdk.Traceable
	name    string // of the program's own source
	input   inputLog
	output  transcript
	run     *run
}

// NewStepper pauses a program before its first instruction. Name is that of the program's own source.
func NewStepper(program sdk.Traceable, name string, input []byte) (*Stepper, error) {
	s := &Stepper{program: program, name: name, input: inputLog{data: input}, output: transcript{to: io.Discard}}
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
func (s *Stepper) Move(ctx context.Context, move Move, input io.Reader, output io.Writer) (Pause, error) {
	var interrupted atomic.Bool // Asking ctx would cost more than a step.
	interrupted.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { interrupted.Store(true) })()
	s.input.live, s.output.to = input, output
	if !move.Kind.IsBackward() {
		return s.forward(move, &interrupted)
	}
	if s.run.steps == 0 {
		return Pause{}, usageErrorf("the history ends here, at the start of the program")
	}
	if move.Kind == ReverseContinue {
		return s.reverseContinue(move, &interrupted)
	}
	return s.seek(max(s.run.steps-max(move.Count, 1), 0), &interrupted)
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
	breakpoints, err := arm(s.program, move, r.Watch)
	if err != nil {
		return Pause{}, err
	}
	breakpoints.stopsAt(r.site, r.steps) // The place where the move starts counts as a hit.
	goal := s.newGoal(r, move)

	var changes []Change
	wasInterrupted := false
	r.advance(func() bool {
		if s.input.wasGivenUp {
			return true
		}
		changes = watches.changes()
		if breakpoints.stopsAt(r.site, r.steps) || len(changes) > 0 || goal.isReached(r) {
			return true
		}
		wasInterrupted = interrupted.Load()
		return wasInterrupted
	})
	if s.input.wasGivenUp { // The instruction that was reading is undone, so that the next move reads again.
		s.input.wasGivenUp = false
		pause, err := s.seek(max(r.steps-1, 0), new(atomic.Bool))
		pause.Tallies, pause.Interrupted = breakpoints.tallies(), true
		return pause, err
	}
	if r.ended {
		changes = watches.changes()
	}
	pause := s.Pause()
	pause.Changes, pause.Tallies, pause.Interrupted = changes, breakpoints.tallies(), wasInterrupted
	return pause, nil
}

// reverseContinue searches the history with one run, and takes another to the last place that it has found.
func (s *Stepper) reverseContinue(move Move, interrupted *atomic.Bool) (Pause, error) {
	scout, err := s.newRun()
	if err != nil {
		return Pause{}, err
	}
	defer scout.abandon()
	scout.advance(func() bool { return true })
	watches, err := newWatches(scout, move.Watches)
	if err != nil {
		return Pause{}, err
	}
	breakpoints, err := arm(s.program, move, scout.Watch)
	if err != nil {
		return Pause{}, err
	}
	breakpoints.stopsAt(scout.site, 0)

	var found int64
	var changes []Change
	noteChanges := func() {
		if latest := watches.changes(); len(latest) > 0 {
			found, changes = scout.steps-1, latest
			watches.settle()
		}
	}
	scout.advance(func() bool {
		noteChanges()
		if scout.steps == s.run.steps || interrupted.Load() {
			return true
		}
		if breakpoints.stopsAt(scout.site, scout.steps) {
			found, changes = scout.steps, nil
		}
		return false
	})
	if scout.ended {
		noteChanges()
	}
	if interrupted.Load() {
		pause := s.Pause()
		pause.Interrupted = true
		return pause, nil
	}
	pause, err := s.seek(found, interrupted)
	if err == nil && !pause.Interrupted {
		pause.Changes, pause.Tallies = changes, breakpoints.tallies()
	}
	return pause, err
}

// seek keeps the present run until a new one has taken that many steps, so an interruption loses nothing.
func (s *Stepper) seek(target int64, interrupted *atomic.Bool) (Pause, error) {
	replay, err := s.newRun()
	if err != nil {
		return Pause{}, err
	}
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
