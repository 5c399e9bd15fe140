package langtest

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/contract"
	"github.com/esorun/esorun/sdk"
)

// CheckPlaces fails the test unless the diagnostics are [contract.Placed].
func CheckPlaces(t testing.TB, diagnostics []sdk.Diagnostic, sources ...sdk.Source) {
	t.Helper()
	if err := contract.Placed(diagnostics, sources...); err != nil {
		t.Error(err)
	}
}

// Diagnostics returns those of an error, which must be nil or of one of these kinds.
func Diagnostics(t testing.TB, err error, kinds ...sdk.Kind) []sdk.Diagnostic {
	t.Helper()
	if err == nil {
		return nil
	}
	failure, ok := errors.AsType[*sdk.Error](err)
	if !ok || !slices.Contains(kinds, failure.Kind) || len(failure.Diagnostics) == 0 {
		t.Fatalf("got the error %v, want one of the kinds %v with a diagnostic", err, kinds)
	}
	return failure.Diagnostics
}

// FuzzText gives a language any text. A run must refuse exactly what a check refuses, the engines must
// agree, and every diagnostic must lie inside the text.
func FuzzText(f *testing.F, language sdk.Language, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		trial := Trial{
			Text: strings.ToValidUTF8(text, "?"), Input: "7\na\n",
			Limits: sdk.Limits{MaxSteps: 2000, MaxMemory: 256 << 10, MaxOutput: 4096},
		}
		program := trial.Program()
		warnings, err := language.Check(t.Context(), program)
		refusal := Diagnostics(t, err, sdk.SyntaxError, sdk.LimitReached)
		CheckPlaces(t, slices.Concat(warnings, refusal), program.Source)

		outcome := Run(t, language, trial)
		if outcome.Failure != nil {
			CheckPlaces(t, outcome.Failure.Diagnostics, program.Source)
		}
		isRefused := err != nil || outcome.Failure != nil && outcome.Failure.Kind == sdk.SyntaxError
		if isRefused && outcome.Report() != Report(refusal) {
			t.Errorf("the check gave:\n%s\nand the run:\n%s", Report(refusal), outcome.Report())
		}
	})
}
