// Package langtest helps to test a language as a library. Only tests import it.
//
// A [Trial] is a program with its input, options and limits. [Run] runs it on every engine of this platform,
// and demands one [Outcome] of them all. Table tests ([RunCases]), seeded property tests ([Property]), fuzz
// targets ([FuzzText]) and the benchmarks build on that.
package langtest

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native"
	"github.com/esorun/esorun/internal/testkit/contract"
	"github.com/esorun/esorun/sdk"
)

// Whatever a test compiles is verified after every pass.
func init() { ir.VerifyPasses = true }

// Engines returns the engines of this platform.
func Engines() []sdk.Engine {
	if native.Supported {
		return []sdk.Engine{sdk.EnginePortable, sdk.EngineNative}
	}
	return []sdk.Engine{sdk.EnginePortable}
}

var engineNames = map[sdk.Engine]string{sdk.EnginePortable: "portable", sdk.EngineNative: "native"}

// Trial is a program with all that its run depends on. Its file is named "p".
type Trial struct {
	Text    string
	Options map[string]sdk.Value
	Args    []string
	Input   string
	Limits  sdk.Limits
}

// Program returns the program of a trial.
func (t Trial) Program() sdk.Program {
	return sdk.Program{Source: sdk.Source{Name: "p", Text: t.Text}, Options: t.Options}
}

func (t Trial) on(engine sdk.Engine) contract.Trial {
	return contract.Trial{Program: t.Program(), Args: t.Args, Input: t.Input, Engine: engine, Limits: t.Limits}
}

// Outcome is all that can be seen of a run.
type Outcome struct {
	Output  string
	Failure *sdk.Error // nil if the program finished
	Steps   int64
}

func (o Outcome) String() string {
	return fmt.Sprintf("%q after %d steps, and:\n%s", o.Output, o.Steps, o.Report())
}

// Report returns the failure's diagnostics as [Report] does.
func (o Outcome) Report() string {
	if o.Failure == nil {
		return ""
	}
	return Report(o.Failure.Diagnostics)
}

// Report returns a line for each diagnostic, with its hint in brackets.
func Report(diagnostics []sdk.Diagnostic) string {
	lines := make([]string, len(diagnostics))
	for i, diagnostic := range diagnostics {
		if lines[i] = diagnostic.String(); diagnostic.Hint != "" {
			lines[i] += " [" + diagnostic.Hint + "]"
		}
	}
	return strings.Join(lines, "\n")
}

// Run runs a trial on every engine, and fails the test unless they agree in all.
func Run(t testing.TB, language sdk.Language, trial Trial) Outcome {
	t.Helper()
	var first Outcome
	for i, engine := range Engines() {
		var output strings.Builder
		env := sdk.Env{Args: trial.Args, Input: strings.NewReader(trial.Input), Output: &output, Engine: engine, Limits: trial.Limits}
		stats, err := language.Run(t.Context(), trial.Program(), env)
		outcome := Outcome{Output: output.String(), Steps: stats.Steps}
		if err != nil && !errors.As(err, &outcome.Failure) {
			t.Fatalf("got the bare error %v from:\n%s", err, trial.Text)
		}
		if i == 0 {
			first = outcome
		} else if outcome.String() != first.String() {
			t.Fatalf("the engines differ on %+v\nportable: %v\nnative: %v", trial, first, outcome)
		}
	}
	return first
}

// Case is a trial with what it should give.
type Case struct {
	Name string
	Trial
	Output string
	Kind   sdk.Kind // of the failure, if there is a Report
	Report string
}

// RunCases runs each case as a subtest.
func RunCases(t *testing.T, language sdk.Language, cases []Case) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) { c.check(t, Run(t, language, c.Trial)) })
	}
}

func (c Case) check(t *testing.T, got Outcome) {
	t.Helper()
	if got.Output != c.Output || got.Report() != c.Report {
		t.Fatalf("%s: got %v\nwant %q, and:\n%s", c.Name, got, c.Output, c.Report)
	}
	if got.Failure != nil && got.Failure.Kind != c.Kind {
		t.Errorf("%s: got a failure of kind %d, want %d", c.Name, got.Failure.Kind, c.Kind)
	}
}

// Random is a seeded source of choices.
type Random struct{ *rand.Rand }

// NewRandom returns the source for a seed.
func NewRandom(seed uint64) Random { return Random{rand.New(rand.NewPCG(seed, seed))} }

// OneIn is true once in so many times.
func (r Random) OneIn(times int) bool { return r.IntN(times) == 0 }

// Pick returns one of the choices.
func Pick[Choice any](r Random, choices ...Choice) Choice { return choices[r.IntN(len(choices))] }

// Property checks something for that many seeds, and under `go test -fuzz` for as many as there is time for.
// Under WebAssembly, which compiles several times more slowly, it takes a part of the seeds.
func Property(f *testing.F, seeds int, check func(*testing.T, Random)) {
	if runtime.GOARCH == "wasm" {
		seeds = seeds/8 + 1
	}
	for seed := range uint64(seeds) {
		f.Add(seed, "")
	}
	// The fuzzer changes a number only by a little, so it takes the salt to reach new seeds.
	f.Fuzz(func(t *testing.T, seed uint64, salt string) {
		check(t, NewRandom(seed^uint64(crc32.ChecksumIEEE([]byte(salt)))<<32))
	})
}
