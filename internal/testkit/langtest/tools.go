package langtest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/esorun/esorun/sdk"
)

const (
	oneTrialIn = 5

	// maxTracedSteps ends a traced run that the trial's own limits do not.
	maxTracedSteps = 200_000
)

var errTooLong = errors.New("too many steps")

// WithTools is a language with a REPL and a debugger.
type WithTools interface {
	sdk.Language
	sdk.Interactive
	sdk.Tracer
}

// CheckTools fails the test unless a trial gives what it gave when it was run, both step by step and as the
// one entry of a REPL. A limit may be reached at another place, so a run that reaches one is not compared.
// To keep thousands of random trials quick, it takes only a share of them.
func CheckTools(t testing.TB, language WithTools, trial Trial, want Outcome) {
	t.Helper()
	if !want.hitsLimit() && len(trial.Text)%oneTrialIn == 0 {
		checkTraced(t, language, trial, want)
		checkEntered(t, language, trial, want)
	}
}

func checkTraced(t testing.TB, language sdk.Tracer, trial Trial, want Outcome) {
	t.Helper()
	var output strings.Builder
	traceable, err := language.Prepare(t.Context(), trial.Program(), sdk.Env{Args: trial.Args, Limits: trial.Limits})
	if err == nil {
		err = trace(t, traceable, trial.Input, &output)
	}
	got := Outcome{Output: output.String()}
	if err != nil && !errors.As(err, &got.Failure) {
		t.Fatalf("got the bare error %v from:\n%s", err, trial.Text)
	}
	if errors.Is(err, errTooLong) || got.hitsLimit() {
		return
	}
	if got.Output != want.Output || got.headline() != want.headline() {
		t.Fatalf("stepping differs on %+v\nstepped: %v\nrun: %v", trial, got, want)
	}
}

func trace(t testing.TB, traceable sdk.Traceable, input string, output *strings.Builder) error {
	sites := map[sdk.Site]bool{}
	for site := range traceable.Sites() {
		sites[site] = traceable.Instruction(site).Text != ""
	}
	run, err := traceable.NewRun(strings.NewReader(input), output)
	if err != nil {
		return err
	}
	steps := 0
	_, err = run.Run(t.Context(), func(site sdk.Site, _ int) error {
		if !sites[site] {
			t.Errorf("site %d is not listed, or has no text", site)
		}
		if steps++; steps > maxTracedSteps {
			return errTooLong
		}
		return nil
	})
	if len(run.State()) == 0 {
		t.Error("there is no state after the run")
	}
	return err
}

func (o Outcome) hitsLimit() bool { return o.Failure != nil && o.Failure.Kind == sdk.LimitReached }

// headline leaves out the calls, which optimisation may change.
func (o Outcome) headline() string {
	if o.Failure == nil {
		return ""
	}
	return fmt.Sprint(o.Failure.Kind, o.Failure.Diagnostics[:min(len(o.Failure.Diagnostics), 1)])
}

func checkEntered(t testing.TB, language sdk.Interactive, trial Trial, want Outcome) {
	t.Helper()
	if want.Failure != nil && want.Failure.Kind != sdk.RuntimeError {
		return // An entry has a grammar of its own, and no count of arguments.
	}
	for _, engine := range Engines() {
		session, err := language.OpenSession(sdk.Program{Options: trial.Options}, sdk.Env{Args: trial.Args, Engine: engine, Limits: trial.Limits})
		if err != nil {
			t.Fatal(err)
		}
		var output strings.Builder
		var got Outcome
		if err := session.Enter(t.Context(), trial.Program().Source, strings.NewReader(trial.Input), &output); err != nil && !errors.As(err, &got.Failure) {
			t.Fatalf("got the bare error %v from:\n%s", err, trial.Text)
		}
		if got.Output = output.String(); !got.hitsLimit() && (got.Output != want.Output || got.headline() != want.headline()) {
			t.Fatalf("the REPL differs on %+v\nentered on engine %d: %v\nrun: %v", trial, engine, got, want)
		}
	}
}
