package contract

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/esorun/esorun/sdk"
)

// Compiling runs a program by way of [sdk.Compiler].
func Compiling(compiler sdk.Compiler, program sdk.Program) Runner {
	return func(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
		return sdk.CompileAndRun(ctx, compiler, program, env)
	}
}

// Rerun is a trial with what a plain run made of it, which every further run has to repeat.
type Rerun struct {
	Trial
	Want Outcome
}

// Check makes such a further run.
func (r Rerun) Check(ctx context.Context, run Runner) error {
	got, err := Observe(ctx, run, r.Trial)
	if err != nil {
		return err
	}
	if got.String() != r.Want.String() {
		return fmt.Errorf("got %v\nwant %v", got, r.Want)
	}
	if got.Stats.PeakMemory != r.Want.Stats.PeakMemory {
		return fmt.Errorf("got %d bytes of memory at the peak, want %d", got.Stats.PeakMemory, r.Want.Stats.PeakMemory)
	}
	return nil
}

// StartsAfresh holds that no run leaves anything to another, whether they follow each other, overlap or break off.
func StartsAfresh(ctx context.Context, run Runner, reruns ...Rerun) error {
	for _, earlier := range reruns {
		for _, later := range reruns {
			if err := errors.Join(earlier.Check(ctx, run), later.Check(ctx, run)); err != nil {
				return fmt.Errorf("one run after another: %w", err)
			}
		}
	}
	if err := overlap(ctx, run, reruns); err != nil {
		return fmt.Errorf("runs at the same time: %w", err)
	}

	first := reruns[0]
	ended, cancel := context.WithCancel(ctx)
	cancel()
	_, err := Observe(ended, run, first.Trial) // A short run may finish before it looks at its context.
	if err := errors.Join(err, StreamErrorsEndIt(ctx, run, first.Trial)); err != nil {
		return err
	}
	if err := first.Check(ctx, run); err != nil {
		return fmt.Errorf("a run after some that broke off: %w", err)
	}
	return nil
}

func overlap(ctx context.Context, run Runner, reruns []Rerun) error {
	// Short runs may never meet by chance, so first all of them take place in the middle of another.
	var inner error
	outer := reruns[0].Check(ctx, onFirstWrite(run, func() {
		for _, rerun := range reruns {
			inner = errors.Join(inner, rerun.Check(ctx, run))
		}
	}))
	if outer != nil {
		return outer
	}
	if inner != nil {
		return inner
	}

	const goroutines = 4
	faults := make([]error, goroutines)
	var running sync.WaitGroup
	for g := range goroutines {
		running.Go(func() {
			for i := range reruns {
				faults[g] = errors.Join(faults[g], reruns[(g+i)%len(reruns)].Check(ctx, run))
			}
		})
	}
	running.Wait()
	return errors.Join(faults...)
}

// Compiled holds a language to [sdk.Compiled]. The reruns have one program and one engine, and the first one has
// to finish.
func Compiled(ctx context.Context, compiler sdk.Compiler, reruns ...Rerun) error {
	first := reruns[0]
	compileCtx, cancel := context.WithCancel(ctx)
	compiled, err := compiler.Compile(compileCtx, first.Program, first.Engine)
	cancel() // The runs must not depend on it.
	if err != nil {
		return err
	}
	if err := StepsAreExact(ctx, compiled.Run, first.Trial, first.Want); err != nil {
		return err
	}
	if err := OutputIsCut(ctx, compiled.Run, first.Trial, first.Want); err != nil {
		return err
	}
	if err := StartsAfresh(ctx, compiled.Run, reruns...); err != nil {
		return err
	}
	return closeDuringRun(ctx, compiled, first)
}

func closeDuringRun(ctx context.Context, compiled sdk.Compiled, rerun Rerun) error {
	var closing sync.WaitGroup
	hasWaited := true
	err := rerun.Check(ctx, onFirstWrite(compiled.Run, func() {
		closed := make(chan struct{})
		closing.Go(func() {
			compiled.Close()
			close(closed)
		})
		select {
		case <-closed:
			hasWaited = false
		case <-time.After(20 * time.Millisecond):
		}
	}))
	if err != nil {
		return fmt.Errorf("a run during Close: %w", err)
	}
	if !hasWaited {
		return errors.New("closing did not wait for the run in progress")
	}
	closing.Wait()
	compiled.Close()
	got, err := Observe(ctx, compiled.Run, rerun.Trial)
	if err == nil && !got.Is(sdk.UsageError) {
		return fmt.Errorf("a run after Close gave %s\nwant one of kind UsageError", describe(got.Failure))
	}
	return err
}
