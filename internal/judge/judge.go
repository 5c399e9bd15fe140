// Package judge is "esorun test": it runs programs and decides whether their output is right. docs/testing.md and
// docs/judging.md are its manuals.
//
// There are two ways to say what is expected. A [Test] may have companions, the files NAME.out, NAME.in and
// NAME.args beside its program: [Find] lists those tests, and a [Runner] runs each once. Or many programs share the
// cases of a [Problem]: [FindPrograms] lists them, and a [Contest] compiles each once and runs it on every case.
//
// The rest is common. A [Launcher] sets up a host for each program. An [Assessor] decides on the output of a run that
// has finished, and the error of any other decides its [Verdict]. Programs run in parallel, but each [Result] is
// yielded in a fixed order, for one or more of a [Report].
//
// A program may be a stranger's. trust.go limits what its files may ask for, and answers.go keeps it from
// reading an expected output.
package judge

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/sdk"
)

// Status is how a test did.
type Status string

// The statuses. A case that was updated counts as passed.
const (
	Passed  Status = "passed"
	Updated Status = "updated"
	Failed  Status = "failed"
	Skipped Status = "skipped"
)

// Result is a program that has been run on one input. It is plain data, so that it can be spooled.
type Result struct {
	Test
	Case        string // the name of a problem's case, or the NAME of a test's companions; empty if the file is no program
	Status      Status
	Verdict     Verdict          // empty if it was skipped
	ExitCode    int              // of the run itself; 0 if only the output is wrong
	Diagnostics []sdk.Diagnostic // why it failed
	Warnings    []sdk.Diagnostic // about its files; they fail no test
	Diff        string           // safe for a terminal, and cut short
	Stderr      string           // the end of what the program wrote there
	Confinement []string         // the means that held for its process
	Stats       sdk.Stats
	Duration    time.Duration
}

// IsNoProgram reports whether the file was skipped for being in no known language.
func (r Result) IsNoProgram() bool { return r.Status == Skipped && r.Case == "" }

// fail notes the error that kept a program from finishing.
func (r *Result) fail(verdict Verdict, err error) {
	r.conclude(finding{verdict: verdict, diagnostics: diagnosticsOf(err)})
	r.ExitCode = host.ExitCode(err)
}

func (r *Result) conclude(f finding) {
	r.Status, r.Verdict, r.Diagnostics, r.Diff = Failed, f.verdict, f.diagnostics, f.diff
	if f.verdict == Accepted {
		r.Status = Passed
	}
}

// Trial is one run of a test.
type Trial struct {
	Test
	Words  []string // of its .args file
	Input  io.Reader
	Output io.Writer

	VetFile  func(path string) error // must be asked about each further file that is read for the program
	Warn     func(sdk.Diagnostic)
	Confined func(means []string)
}

// Executor runs the program of a trial.
type Executor func(context.Context, Trial) (sdk.Stats, error)

// ErrNoLanguage is how an [Executor] skips a file that is no program.
var ErrNoLanguage = errors.New("no language is known for its extension")

func appendOnce(warnings []sdk.Diagnostic, warning sdk.Diagnostic) []sdk.Diagnostic {
	if slices.Contains(warnings, warning) {
		return warnings
	}
	return append(warnings, warning)
}

// diagnosticsOf says why a run failed. An exit code that the program chose is a failure too.
func diagnosticsOf(err error) []sdk.Diagnostic {
	failure, ok := errors.AsType[*sdk.Error](err)
	switch {
	case err == nil:
		return nil
	case !ok:
		failure = sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "%w", err)
	case failure.Kind == sdk.Exited:
		failure = sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "the program exited with code %d", failure.Code)
	}
	return failure.Diagnostics
}
