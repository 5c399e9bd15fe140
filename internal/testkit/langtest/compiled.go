package langtest

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/esorun/esorun/sdk"
)

// Compiler is a language that can compile once and run many times.
type Compiler interface {
	sdk.Language
	sdk.Compiler
}

// RunCompiled holds a language to the contract of [sdk.Compiled], on every engine. It compiles the text and
// options of program once, and runs the result with the arguments, input and limits of each case.
//
// The program should print state that it then changes, so that a run which inherits any prints something
// else. The first case has to finish, after printing at least two bytes and taking at least two steps.
func RunCompiled(t *testing.T, language Compiler, program Trial, cases []Case) {
	t.Helper()
	for _, engine := range Engines() {
		t.Run(engineNames[engine], func(t *testing.T) {
			reruns := plainRuns(t, language, program.Program(), engine, cases)
			compileCtx, cancel := context.WithCancel(t.Context())
			compiled, err := language.Compile(compileCtx, program.Program(), engine)
			cancel() // The runs must not depend on it.
			if err != nil {
				t.Fatal(err)
			}
			t.Run("in turn", func(t *testing.T) { checkInTurn(t, compiled, reruns) })
			t.Run("at once", func(t *testing.T) { checkAtOnce(t, compiled, reruns) })
			t.Run("after a broken run", func(t *testing.T) { checkAfterBrokenRuns(t, compiled, reruns[0]) })
			t.Run("closed", func(t *testing.T) { checkClose(t, compiled, reruns[0]) })
		})
	}
}

// rerun is a trial with what a plain run made of it, which every run of the compiled program has to repeat.
type rerun struct {
	Trial
	want       Outcome
	peakMemory int64
}

// plainRuns checks the cases with [sdk.Language.Run]. It adds the first one twice more, with too few steps
// and with too little output.
func plainRuns(t *testing.T, language sdk.Language, program sdk.Program, engine sdk.Engine, cases []Case) []rerun {
	t.Helper()
	runPlainly := func(trial Trial) rerun {
		var output strings.Builder
		env := trial.env(&output)
		env.Engine = engine
		stats, err := language.Run(t.Context(), program, env)
		return rerun{Trial: trial, want: outcomeOf(t, output.String(), stats, err), peakMemory: stats.PeakMemory}
	}
	var reruns []rerun
	for _, c := range cases {
		plain := runPlainly(c.Trial)
		if plain.want.Output != c.Output || plain.want.Report() != c.Report || c.Report != "" && plain.want.Failure.Kind != c.Kind {
			t.Fatalf("%s: got %v\nwant %q, and of kind %d:\n%s", c.Name, plain.want, c.Output, c.Kind, c.Report)
		}
		reruns = append(reruns, plain)
	}
	first := reruns[0]
	for _, limits := range []sdk.Limits{{MaxSteps: first.want.Steps - 1}, {MaxOutput: int64(len(first.want.Output)) - 1}} {
		limited := runPlainly(Trial{Args: first.Args, Input: first.Input, Limits: limits})
		if failure := limited.want.Failure; failure == nil || failure.Kind != sdk.LimitReached {
			t.Fatalf("under %+v the first case gave %v\nwant a limit", limits, limited.want)
		}
		reruns = append(reruns, limited)
	}
	return reruns
}

func (t Trial) env(output io.Writer) sdk.Env {
	return sdk.Env{Args: t.Args, Input: strings.NewReader(t.Input), Output: output, Limits: t.Limits}
}

func outcomeOf(t *testing.T, output string, stats sdk.Stats, err error) Outcome {
	outcome := Outcome{Output: output, Steps: stats.Steps}
	if err != nil && !errors.As(err, &outcome.Failure) {
		t.Errorf("got the bare error %v", err)
	}
	return outcome
}

// check runs the compiled program, and calls onWrite, if there is one, before each write of its output.
func (r rerun) check(t *testing.T, compiled sdk.Compiled, onWrite func()) {
	t.Helper()
	var output strings.Builder
	stats, err := compiled.Run(t.Context(), r.env(writerFunc(func(data []byte) (int, error) {
		if onWrite != nil {
			onWrite()
		}
		return output.Write(data)
	})))
	if got := outcomeOf(t, output.String(), stats, err); got.String() != r.want.String() || stats.PeakMemory != r.peakMemory {
		t.Errorf("%+v\ngot %d bytes at the peak, %v\nwant %d, %v", r.Trial, stats.PeakMemory, got, r.peakMemory, r.want)
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

// checkInTurn lets each run follow each other one.
func checkInTurn(t *testing.T, compiled sdk.Compiled, reruns []rerun) {
	for _, earlier := range reruns {
		for _, later := range reruns {
			earlier.check(t, compiled, nil)
			later.check(t, compiled, nil)
		}
	}
}

func checkAtOnce(t *testing.T, compiled sdk.Compiled, reruns []rerun) {
	const goroutines, rounds = 8, 20
	var running sync.WaitGroup
	for first := range goroutines {
		running.Go(func() {
			for i := range rounds {
				reruns[(first+i)%len(reruns)].check(t, compiled, nil)
			}
		})
	}
	running.Wait()

	// Short runs may never meet by chance, so here all of them take place in the middle of another.
	reruns[0].check(t, compiled, sync.OnceFunc(func() {
		for _, inner := range reruns {
			inner.check(t, compiled, nil)
		}
	}))
}

// checkAfterBrokenRuns holds that neither an ended context nor a failed write outlasts its run.
func checkAfterBrokenRuns(t *testing.T, compiled sdk.Compiled, r rerun) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, _ = compiled.Run(ended, r.env(io.Discard)) // A short run may finish before it looks at its context.
	r.check(t, compiled, nil)

	broken := writerFunc(func([]byte) (int, error) { return 0, io.ErrClosedPipe })
	if _, err := compiled.Run(t.Context(), r.env(broken)); err == nil {
		t.Error("a run finished although its output could not be written")
	}
	r.check(t, compiled, nil)
}

// checkClose closes the program in the middle of a run.
func checkClose(t *testing.T, compiled sdk.Compiled, r rerun) {
	closed := make(chan struct{})
	r.check(t, compiled, sync.OnceFunc(func() {
		go func() {
			compiled.Close()
			close(closed)
		}()
		select {
		case <-closed:
			t.Error("Close did not wait for the run in progress")
		case <-time.After(20 * time.Millisecond):
		}
	}))
	<-closed
	compiled.Close()
	_, err := compiled.Run(t.Context(), r.env(io.Discard))
	if failure, ok := errors.AsType[*sdk.Error](err); !ok || failure.Kind != sdk.UsageError {
		t.Errorf("a run after Close gave %v, want a usage error", err)
	}
}
