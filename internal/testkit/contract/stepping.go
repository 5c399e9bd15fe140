package contract

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// maxFollowedSteps is how far a stepped run is followed.
const maxFollowedSteps = 200_000

var errEnough = errors.New("the step function ends the run")

// Stepping runs a program by way of [sdk.Tracer], without a pause.
func Stepping(tracer sdk.Tracer, program sdk.Program) Runner {
	return func(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
		traceable, err := tracer.Prepare(ctx, program, sdk.Env{Args: env.Args, Limits: env.Limits})
		if err != nil {
			return sdk.Stats{}, err
		}
		run, err := traceable.NewRun(env.Input, env.Output)
		if err != nil {
			return sdk.Stats{}, err
		}
		return run.Run(ctx, func(sdk.Site, int) error { return nil })
	}
}

// subject is a program that is ready for stepping.
type subject struct {
	sdk.Traceable
	trial    Trial
	isListed map[sdk.Site]bool
}

func newSubject(traceable sdk.Traceable, trial Trial) (subject, error) {
	s := subject{Traceable: traceable, trial: trial, isListed: map[sdk.Site]bool{}}
	for site := range traceable.Sites() {
		s.isListed[site] = true
		in := traceable.Instruction(site)
		if strings.TrimSpace(in.Text) == "" {
			return s, fmt.Errorf("the instruction of site %d has no text that can be seen", site)
		}
		if err := inSource(in); err != nil {
			return s, err
		}
	}
	return s, s.checkLabels()
}

func inSource(in sdk.Instruction) error {
	if in.Offset < 0 || in.Offset > len(in.Source.Text) {
		return fmt.Errorf("the instruction %q lies outside its source, at offset %d", in.Text, in.Offset)
	}
	return nil
}

// trace is a stepped run.
type trace struct {
	Outcome
	sites []sdk.Site
	isCut bool // by the step function
}

// follow makes a run of at most so many steps. Before the step that is too many it calls atCut.
func (s subject) follow(ctx context.Context, steps int, atCut func(sdk.TracedRun) error) (trace, error) {
	var t trace
	var fault error // of the language, as opposed to an error of the program
	outcome, err := Observe(ctx, func(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
		run, err := s.NewRun(env.Input, writerFunc(func(data []byte) (int, error) {
			if t.isCut && len(data) > 0 && fault == nil {
				fault = fmt.Errorf("the output %q was not written before the next step", data)
			}
			return env.Output.Write(data)
		}))
		if err != nil {
			return sdk.Stats{}, err
		}
		stats, err := run.Run(ctx, func(site sdk.Site, _ int) error {
			switch {
			case fault != nil:
			case t.isCut:
				fault = errors.New("the run goes on after its step function has returned an error")
			case !s.isListed[site]:
				fault = fmt.Errorf("the run steps on site %d, which Sites does not yield", site)
			case len(t.sites) == steps:
				t.isCut, fault = true, atCut(run)
			default:
				t.sites = append(t.sites, site)
				return nil
			}
			return errEnough
		})
		if fault == nil {
			fault = wellShaped(run.State())
		}
		return stats, err
	}, s.trial)
	if err != nil {
		return trace{}, err
	}
	t.Outcome = outcome
	return t, fault
}

// inspect asks a paused run all that the debugger may.
func (s subject) inspect(run sdk.TracedRun) error {
	for site := range run.Calls() {
		if err := inSource(s.Instruction(site)); err != nil {
			return fmt.Errorf("a call in progress: %w", err)
		}
	}
	for _, name := range []string{"", "0", "-1", "no such name"} {
		value, err := run.Watch(name)
		if err == nil && value == nil {
			return fmt.Errorf("a watch of %q gives neither a function nor an error", name)
		}
		if err == nil {
			value()
		}
	}
	return wellShaped(run.State())
}

// SameWhenStepped holds that a trial gives step by step what it gave when it was run. A limit may be reached at
// another place, so a stepped run that reaches one is not compared.
func SameWhenStepped(ctx context.Context, tracer sdk.Tracer, trial Trial, want Outcome) error {
	var got trace
	traceable, err := tracer.Prepare(ctx, trial.Program, sdk.Env{Args: trial.Args, Limits: trial.Limits})
	if got.Failure = failureOf(err); err == nil {
		s, err := newSubject(traceable, trial)
		if err != nil {
			return err
		}
		if got, err = s.follow(ctx, maxFollowedSteps, s.inspect); err != nil {
			return err
		}
		if err := Safely(func() error { return SameWhenSkipped(ctx, traceable, trial.Input, uint64(len(got.sites))) }); err != nil {
			return err
		}
	}
	isPart := (got.isCut || got.Is(sdk.LimitReached)) && strings.HasPrefix(want.Output, got.Output)
	if !isPart && !got.endsLike(want) {
		return fmt.Errorf("stepping gave %v\nand a plain run %v", got.Outcome, want)
	}
	return nil
}

// Replayable holds what going back rests on: that a new run, made while another is paused, takes the same steps.
// It also tries all else that the debugger may ask of the paused one.
func Replayable(ctx context.Context, tracer sdk.Tracer, trial Trial) error {
	traceable, err := tracer.Prepare(ctx, trial.Program, sdk.Env{Args: trial.Args, Limits: trial.Limits})
	if err != nil {
		return err
	}
	s, err := newSubject(traceable, trial)
	if err != nil {
		return err
	}
	first, err := s.follow(ctx, maxFollowedSteps, s.inspect)
	if err != nil {
		return err
	}
	if len(first.sites) == 0 && first.Output != "" {
		return errors.New("the program prints without a step")
	}
	for _, pause := range []int{len(first.sites) / 2, len(first.sites) - 1} {
		_, err = s.follow(ctx, pause, func(paused sdk.TracedRun) error {
			before := fmt.Sprint(paused.State())
			again, err := s.follow(ctx, maxFollowedSteps, s.inspect)
			switch {
			case err != nil:
				return err
			case !slices.Equal(again.sites, first.sites) || again.Output != first.Output:
				return errors.New("a second run takes other steps than the first, or prints something else")
			case fmt.Sprint(paused.State()) != before:
				return errors.New("a second run changes the state of one that is paused")
			}
			if err := s.inspect(paused); err != nil {
				return err
			}
			return errors.Join(checkExaminer(paused), checkSetter(paused))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// wellShaped holds that the host can draw a state.
func wellShaped(state sdk.State) error {
	for i, view := range state {
		if slices.ContainsFunc(state[:i], func(earlier sdk.View) bool { return earlier.Title == view.Title }) {
			return fmt.Errorf("two views of the state have the title %q", view.Title)
		}
		for j := 1; j < len(view.Slots); j++ {
			gap := view.Slots[j].Index - view.Slots[j-1].Index
			isAscending := view.Slots[j].Index > view.Slots[j-1].Index
			if view.Shape == sdk.ShapeTape && gap != 1 || view.Shape == sdk.ShapeStack && gap != -1 || view.Shape == sdk.ShapeCells && !isAscending {
				return fmt.Errorf("the slots of the view %q are not in the order of its Shape", view.Title)
			}
		}
	}
	return nil
}
