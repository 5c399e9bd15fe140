package debug

import (
	"math"
	"slices"

	"github.com/esorun/esorun/sdk"
)

// seek keeps the present run until a new one has taken that many steps, so an interruption loses nothing.
func (s *Stepper) seek(target int64, stop *interruption) (Pause, error) {
	replay, err := s.newRun(s.history.before(target))
	if err != nil {
		return Pause{}, err
	}
	if replay.steps < target {
		replay.advance(stop.ctx, &sdk.Stretch{Steps: target}, func() bool { return replay.steps == target || stop.Load() })
	}
	if replay.ended {
		return Pause{}, replay.divergence()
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

// divergence is the error for a run that has ended before a step that an earlier one took.
func (r *run) divergence() error {
	return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot go back: run again, the program ended after only %d steps", r.steps)
}

// finding is the last place in a part of the history at which a move would have stopped.
type finding struct {
	isFound bool
	steps   int64
	changes []Change // by the step after those
	tallies []Tally
}

// isSure reports whether a search from further back would find the same. A watch may give nothing merely because
// it has not yet seen the name.
func (f finding) isSure() bool {
	return f.isFound && !slices.ContainsFunc(f.changes, func(c Change) bool { return c.Old == "" })
}

// reverseContinue searches ever more of the history, so it costs in proportion to how far it goes.
func (s *Stepper) reverseContinue(move Move, stop *interruption) (Pause, error) {
	const growth = 4
	var last finding
	for from := s.history.before(s.run.steps - 1); ; {
		var err error
		if last, err = s.search(from, move, stop); err != nil {
			return Pause{}, err
		}
		if stop.Load() {
			pause := s.Pause()
			pause.Interrupted = true
			return pause, nil
		}
		if last.isSure() || from.steps == 0 {
			break
		}
		from = s.history.before(s.run.steps - min(s.run.steps-from.steps, math.MaxInt64/growth)*growth)
	}
	pause, err := s.seek(last.steps, stop)
	if err == nil && !pause.Interrupted {
		pause.Changes, pause.Tallies = last.changes, last.tallies
	}
	return pause, err
}

// search takes another run from a checkpoint up to the present step.
func (s *Stepper) search(from checkpoint, move Move, stop *interruption) (last finding, err error) {
	scout, err := s.newRun(from)
	if err != nil {
		return last, err
	}
	defer scout.abandon()
	if scout.ended {
		return last, scout.divergence()
	}
	watches, err := newWatches(scout, move.Watches)
	if err != nil {
		return last, err
	}
	breakpoints, err := arm(s.program, move, scout.Watch)
	if err != nil {
		return last, err
	}

	hasArrived := func() bool {
		if changes := watches.changes(); len(changes) > 0 {
			last = finding{isFound: true, steps: scout.steps - 1, changes: changes}
			watches.settle()
		}
		if scout.ended || scout.steps == s.run.steps || stop.Load() {
			return true
		}
		if breakpoints.stopsAt(scout.site, scout.steps) {
			last = finding{isFound: true, steps: scout.steps}
		}
		return false
	}
	if !hasArrived() {
		scout.advance(stop.ctx, &sdk.Stretch{Steps: s.run.steps, Sites: breakpoints.sites(), Watches: move.Watches}, hasArrived)
	}
	if scout.ended {
		hasArrived()
	}
	last.tallies = breakpoints.tallies()
	return last, nil
}
