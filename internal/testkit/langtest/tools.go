package langtest

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/contract"
	"github.com/esorun/esorun/sdk"
)

const oneTrialIn = 5

// WithTools is a language with a REPL and a debugger.
type WithTools interface {
	sdk.Language
	sdk.Interactive
	sdk.Tracer
}

// CheckTools fails the test unless a trial gives what it gave when it was run, both step by step and as the
// one entry of a REPL. A limit may be reached at another place, so a run that reaches one is not compared.
// To keep thousands of random trials quick, it takes only a share of them.
func CheckTools(t testing.TB, language WithTools, trial Trial, outcome Outcome) {
	t.Helper()
	want := contract.Outcome{Output: outcome.Output, Failure: outcome.Failure, Stats: sdk.Stats{Steps: outcome.Steps}}
	if want.Is(sdk.LimitReached) || len(trial.Text)%oneTrialIn != 0 {
		return
	}
	if err := contract.SameWhenStepped(t.Context(), language, trial.on(sdk.EnginePortable), want); err != nil {
		t.Fatalf("%+v\n%v", trial, err)
	}
	if want.Failure != nil && !want.Is(sdk.RuntimeError) {
		return // An entry has a grammar of its own, and no count of arguments.
	}
	for _, engine := range Engines() {
		if err := contract.SameWhenEntered(t.Context(), language, trial.on(engine), want); err != nil {
			t.Fatalf("%+v\n%s: %v", trial, engineNames[engine], err)
		}
	}
}
