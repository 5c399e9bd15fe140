package contract

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/esorun/esorun/sdk"
)

// reached holds that a run has ended with a limit's own error.
func reached(got Outcome, limit *sdk.Error) error {
	message := limit.Diagnostics[0].Message
	if !got.Is(sdk.LimitReached) || !strings.Contains(got.Failure.Error(), message) {
		return fmt.Errorf("got %s\nwant one of kind LimitReached: %s", describe(got.Failure), message)
	}
	return nil
}

// StepsAreExact holds that a run which gave want needs just the steps that it has counted.
func StepsAreExact(ctx context.Context, run Runner, trial Trial, want Outcome) error {
	if want.Stats.Steps == 0 {
		return nil
	}
	trial.Limits.MaxSteps = want.Stats.Steps
	got, err := Observe(ctx, run, trial)
	if err != nil {
		return err
	}
	if !got.endsLike(want) {
		return fmt.Errorf("a limit of the %d steps that the run has counted gave %v", want.Stats.Steps, got)
	}
	if trial.Limits.MaxSteps--; trial.Limits.MaxSteps == 0 {
		return nil // That is no limit.
	}
	if got, err = Observe(ctx, run, trial); err != nil {
		return err
	}
	if !strings.HasPrefix(want.Output, got.Output) {
		return fmt.Errorf("with one step too few, the output %q is no beginning of the whole", got.Output)
	}
	return reached(got, trial.Limits.StepsError(sdk.Position{}))
}

// OutputIsCut holds that a language either leaves the output limit to the host, or writes just the part that fits.
func OutputIsCut(ctx context.Context, run Runner, trial Trial, want Outcome) error {
	if len(want.Output) < 2 {
		return nil
	}
	fitting := want.Output[:len(want.Output)-1]
	trial.Limits.MaxOutput = int64(len(fitting))
	got, err := Observe(ctx, run, trial)
	if err != nil || got.endsLike(want) {
		return err
	}
	if got.Output != fitting {
		return fmt.Errorf("an output limit of %d bytes gave %v\nwant the part that fits", len(fitting), got)
	}
	return reached(got, trial.Limits.OutputError(sdk.Position{}))
}

// StreamErrorsEndIt holds that a run does not finish after a write or a read has failed. That is how it learns
// that the host has stopped it or is gone.
func StreamErrorsEndIt(ctx context.Context, run Runner, trial Trial) error {
	for _, stream := range []string{"output", "input"} {
		var broken brokenStream
		got, err := Observe(ctx, func(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
			if stream == "output" {
				env.Output = &broken
			} else {
				env.Input = &broken
			}
			return run(ctx, env)
		}, trial)
		if err != nil {
			return err
		}
		if broken.wasUsed && got.Finished() {
			return fmt.Errorf("the run finished although its %s had failed", stream)
		}
	}
	return nil
}

// StepsEndIt holds that the step limit ends a program that never does.
func StepsEndIt(ctx context.Context, run Runner, trial Trial) error {
	trial.Limits = sdk.Limits{MaxSteps: 1000}
	got, err := Observe(ctx, run, trial)
	if err != nil {
		return err
	}
	return reached(got, trial.Limits.StepsError(sdk.Position{}))
}

// MemoryEndsIt holds that the memory limit ends a program that takes ever more.
func MemoryEndsIt(ctx context.Context, run Runner, trial Trial) error {
	// The steps keep a language that ignores the limit from taking all the machine's memory.
	trial.Limits = sdk.Limits{MaxMemory: 256 << 10, MaxSteps: 4 << 20}
	got, err := Observe(ctx, run, trial)
	if err != nil {
		return err
	}
	return reached(got, trial.Limits.MemoryError(sdk.Position{}))
}

// ContextEndsIt holds that a program which never ends is stopped by its context, once it is under way.
func ContextEndsIt(ctx context.Context, run Runner, trial Trial) error {
	ctx, cancel := context.WithTimeout(ctx, 50*time.Millisecond)
	defer cancel()
	got, err := Observe(ctx, run, trial)
	switch {
	case err != nil:
		return err
	case !got.Is(sdk.Stopped):
		return fmt.Errorf("got %s\nwant the context's error, or one of kind Stopped", describe(got.Failure))
	case ctx.Err() == nil:
		return errors.New("the run says that it was stopped, before its context has ended")
	}
	return nil
}
