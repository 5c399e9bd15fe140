package debug

import (
	"context"
	"io"
	"sync/atomic"

	"github.com/esorun/esorun/sdk"
)

// maxCalls is how many of the calls in progress a pause lists.
const maxCalls = 100

// Stepper holds a paused program in this process, and does the work of a [Target]. It must be closed.
type Stepper struct {
	program sdk.Traceable
	name    string // of the program's own source
	input   inputLog
	output  transcript
	history history
	run     *run
}

// NewStepper pauses a program before its first instruction. Name is that of the program's own source.
func NewStepper(program sdk.Traceable, name string, input []byte) (*Stepper, error) {
	s := &Stepper{program: program, name: name, input: inputLog{data: input}, output: transcript{to: io.Discard}}
	var err error
	s.run, err = s.newRun(checkpoint{})
	if err != nil {
		return nil, err
	}
	return s, nil
}

// Close ends the run that is waiting.
func (s *Stepper) Close() { s.run.abandon() }

// interruption is true once the context of a move has ended. Asking that would cost more than a step.
type interruption struct {
	atomic.Bool
	ctx context.Context
}

// Move implements [Target].
func (s *Stepper) Move(ctx context.Context, move Move, input io.Reader, output io.Writer) (Pause, error) {
	stop := &interruption{ctx: ctx}
	stop.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	s.input.live, s.output.to = input, output
	if !move.Kind.IsBackward() {
		return s.forward(move, stop)
	}
	if s.run.steps == 0 {
		return Pause{}, usageErrorf("the history ends here, at the start of the program")
	}
	if move.Kind == ReverseContinue {
		return s.reverseContinue(move, stop)
	}
	return s.seek(max(s.run.steps-max(move.Count, 1), 0), stop)
}

func (s *Stepper) forward(move Move, stop *interruption) (Pause, error) {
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
	stretch := sdk.Stretch{Steps: goal.steps, Sites: breakpoints.sites(), Depth: goal.depth + 1, Watches: move.Watches}
	r.advance(stop.ctx, &stretch, func() bool {
		if s.input.wasGivenUp {
			return true
		}
		changes = watches.changes()
		if breakpoints.stopsAt(r.site, r.steps) || len(changes) > 0 || goal.isReached(r) {
			return true
		}
		stretch.Depth, wasInterrupted = goal.depth+1, stop.Load()
		return wasInterrupted
	})
	if s.input.wasGivenUp { // The instruction that was reading is undone, so that the next move reads again.
		s.input.wasGivenUp = false
		pause, err := s.seek(max(r.steps-1, 0), &interruption{ctx: context.Background()})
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

// Pause tells where the program stands.
func (s *Stepper) Pause() Pause {
	r := s.run
	pause := Pause{Steps: r.steps, State: r.State(), Ended: r.ended, Failure: r.failure}
	if !r.ended {
		pause.Site, pause.Position, pause.Origin = r.site, s.position(r.site), s.program.Origin(r.site)
		pause.Instruction = s.program.Instruction(r.site).Text
	}
	sites := []sdk.Site{r.site}
	positions := map[sdk.Site]sdk.Position{} // Finding one searches the source, and a recursion repeats a few.
	for call := range r.Calls() {
		pause.HasEarlierCalls = len(pause.Calls) == maxCalls
		if pause.HasEarlierCalls {
			break
		}
		if _, isKnown := positions[call]; !isKnown {
			positions[call] = s.position(call)
		}
		pause.Calls, sites = append(pause.Calls, positions[call]), append(sites, call)
	}
	if labeller, ok := s.program.(sdk.Labeller); ok {
		pause.Routines = make([]string, len(sites))
		for i, site := range sites {
			if i > 0 || !r.ended { // A run that has ended does not tell its last site.
				pause.Routines[i] = labeller.Routine(site)
			}
		}
	}
	return pause
}

func (s *Stepper) position(site sdk.Site) sdk.Position {
	in := s.program.Instruction(site)
	return in.Source.Position(in.Offset)
}
