// Package contract checks that a language keeps what package sdk promises of it. Each check returns the first
// broken promise as an error, so the checks can themselves be tested.
//
// Package sdk/sdktest applies them to a plugin's examples, and package langtest to the random programs of the
// built-in languages.
package contract

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"
	"time"

	"github.com/esorun/esorun/sdk"
)

// Patience is how long a run may take, and then how long it may take to stop. It is generous, since a busy
// machine must not fail a test.
var Patience = 30 * time.Second

// Trial is a program with all that its run depends on.
type Trial struct {
	Program sdk.Program
	Args    []string
	Input   string
	Engine  sdk.Engine
	Limits  sdk.Limits
}

// Outcome is all that can be seen of a run.
type Outcome struct {
	Output  string
	Failure *sdk.Error // nil if the program finished
	Stats   sdk.Stats
}

func (o Outcome) String() string {
	if o.Failure == nil {
		return fmt.Sprintf("the output %q after %d steps", o.Output, o.Stats.Steps)
	}
	return fmt.Sprintf("the output %q after %d steps, and %s", o.Output, o.Stats.Steps, describe(o.Failure))
}

// Is reports whether the run ended with an error of that kind.
func (o Outcome) Is(kind sdk.Kind) bool { return o.Failure != nil && o.Failure.Kind == kind }

// Finished reports whether the run would end with exit code 0.
func (o Outcome) Finished() bool { return o.Failure == nil || o.Is(sdk.Exited) && o.Failure.Code == 0 }

// endsLike compares the output and the error. It leaves out the error's notes, such as the calls in progress,
// which optimisation may change.
func (o Outcome) endsLike(other Outcome) bool {
	return o.Output == other.Output && headline(o.Failure) == headline(other.Failure)
}

func headline(failure *sdk.Error) string {
	if failure == nil {
		return ""
	}
	return fmt.Sprint(failure.Kind, failure.Diagnostics[:min(len(failure.Diagnostics), 1)])
}

var kindNames = map[sdk.Kind]string{
	sdk.RuntimeError: "RuntimeError", sdk.UsageError: "UsageError", sdk.SyntaxError: "SyntaxError", sdk.LimitReached: "LimitReached",
	sdk.PluginFailed: "PluginFailed", sdk.Stopped: "Stopped", sdk.Exited: "Exited",
}

func describe(failure *sdk.Error) string {
	if failure == nil {
		return "no error"
	}
	return fmt.Sprintf("an error of kind %s: %v", kindNames[failure.Kind], failure)
}

// failureOf reads any error of a language as the host does.
func failureOf(err error) *sdk.Error {
	failure, ok := errors.AsType[*sdk.Error](err)
	switch {
	case err == nil || ok:
		return failure
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return sdk.Errorf(sdk.Stopped, sdk.Position{}, "%w", err)
	}
	return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "%w", err)
}

// Safely turns a panic into an error.
func Safely(work func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	return work()
}

// Runner is one way to run a trial's program: plainly, compiled, stepped or as an entry of a REPL.
type Runner func(context.Context, sdk.Env) (sdk.Stats, error)

// Plainly runs a program with [sdk.Language.Run].
func Plainly(language sdk.Language, program sdk.Program) Runner {
	return func(ctx context.Context, env sdk.Env) (sdk.Stats, error) { return language.Run(ctx, program, env) }
}

// Observe makes one run. Its error is a panic of the language, or a run that outlasts its context.
func Observe(ctx context.Context, run Runner, trial Trial) (Outcome, error) {
	ctx, cancel := context.WithTimeout(ctx, Patience)
	defer cancel()
	var outcome Outcome
	ended := make(chan error, 1)
	go func() {
		ended <- Safely(func() error {
			var output strings.Builder
			stats, err := run(ctx, sdk.Env{Args: trial.Args, Input: strings.NewReader(trial.Input), Output: &output, Engine: trial.Engine, Limits: trial.Limits})
			outcome = Outcome{Output: output.String(), Failure: failureOf(err), Stats: stats}
			return nil
		})
	}()
	select {
	case err := <-ended:
		return outcome, err
	case <-ctx.Done():
	}
	select {
	case err := <-ended:
		return outcome, err
	case <-time.After(Patience):
		return Outcome{}, errors.New("the run goes on although its context has ended")
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

// onFirstWrite returns a runner that calls back in the middle of its run, if that writes anything.
func onFirstWrite(run Runner, callBack func()) Runner {
	return func(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
		output, isFirst := env.Output, true
		env.Output = writerFunc(func(data []byte) (int, error) {
			if isFirst {
				isFirst = false
				callBack()
			}
			return output.Write(data)
		})
		return run(ctx, env)
	}
}

// brokenStream fails every read and write, and remembers whether there was one.
type brokenStream struct{ wasUsed bool }

func (b *brokenStream) Read(data []byte) (int, error) { return b.Write(data) }

func (b *brokenStream) Write([]byte) (int, error) {
	b.wasUsed = true
	return 0, io.ErrClosedPipe
}
