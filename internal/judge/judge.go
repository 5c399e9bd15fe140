// Package judge is "esorun test": it runs programs and compares their output with what is expected.
// docs/testing.md is the manual.
//
// A [Case] is a program with its companions, the files NAME.out, NAME.in and NAME.args. [Find] lists the
// cases, and a [Runner] runs them in parallel and yields a [Result] for each, in a fixed order. It reads the
// companions, hands the program to an [Executor], and compares the output or, on request, stores it. The real
// executor is a [Launcher], which starts a host for each case.
//
// A test may be a stranger's. trust.go limits what its files may ask for, and answers.go keeps it from
// reading an expected output.
package judge

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/esorun/esorun/sdk"
)

// Status is how a case did.
type Status string

// The statuses. A case that was updated counts as passed.
const (
	Passed  Status = "passed"
	Updated Status = "updated"
	Failed  Status = "failed"
	Skipped Status = "skipped"
)

// Result is a case that has been run.
type Result struct {
	Case
	Status      Status
	Err         error            // of the run itself; nil if only the output is wrong
	Diagnostics []sdk.Diagnostic // why it failed
	Warnings    []sdk.Diagnostic // about its files; they fail no test
	Diff        string           // safe for a terminal, and cut short
	Stats       sdk.Stats
	Duration    time.Duration
}

// Trial is one run of a case.
type Trial struct {
	Case
	Words  []string // of its .args file
	Input  io.Reader
	Output io.Writer

	VetFile func(path string) error // must be asked about each further file that is read for the program
	Warn    func(sdk.Diagnostic)
}

// Executor runs the program of a trial.
type Executor func(context.Context, Trial) (sdk.Stats, error)

// ErrNoLanguage is how an [Executor] skips a file that is no program.
var ErrNoLanguage = errors.New("no language is known for its extension")

// maxExtraOutput is how much a program may write beyond its expectation. It has failed long before, but the
// diff should show how it went on.
const maxExtraOutput = 64 << 10

// judgeCase runs one case and decides its status. With update, the output becomes the expectation.
func judgeCase(ctx context.Context, c Case, execute Executor, guard *answerGuard, update bool) Result {
	result := Result{Case: c, Status: Failed}
	expected, err := c.readCompanions(guard)
	result.Warnings = expected.warnings
	if err != nil {
		result.Err, result.Diagnostics = err, diagnosticsOf(err)
		return result
	}
	captured := limitedBuffer{limit: len(expected.output) + maxExtraOutput}
	if update {
		captured.limit = maxFileBytes
	}
	began := time.Now()
	result.Stats, result.Err = execute(ctx, Trial{
		Case: c, Words: expected.words, Input: bytes.NewReader(expected.input), Output: &captured,
		VetFile: guard.vet, Warn: result.warn,
	})
	result.Duration = time.Since(began)
	output := captured.bytes()
	if errors.Is(result.Err, errTooMuchOutput) {
		result.Err = sdk.Errorf(sdk.LimitReached, sdk.Position{File: c.Program}, "stopped after %d bytes of output", len(output))
	}

	matches := expected.hasExpectation && bytes.Equal(output, expected.output)
	switch {
	case errors.Is(result.Err, ErrNoLanguage):
		result.Status, result.Err = Skipped, nil
	case result.Err != nil:
		result.Diagnostics = diagnosticsOf(result.Err)
		if hasRun := len(output) > 0 || result.Stats.RunTime > 0; hasRun && expected.hasExpectation {
			result.Diff = compare(c.outputFile(), expected.output, output).diff
		}
	case matches:
		result.Status = Passed
	case update:
		result.Diagnostics = diagnosticsOf(c.writeExpectation(output))
		if result.Diagnostics == nil {
			result.Status = Updated
		}
	default:
		difference := compare(c.outputFile(), expected.output, output)
		result.Diagnostics, result.Diff = []sdk.Diagnostic{difference.diagnostic}, difference.diff
	}
	return result
}

func (r *Result) warn(warning sdk.Diagnostic) {
	if !slices.Contains(r.Warnings, warning) {
		r.Warnings = append(r.Warnings, warning)
	}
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

var errTooMuchOutput = errors.New("too much output")

// limitedBuffer holds a run's output, and ends the run when it is full. It has a lock because a write may still
// be in progress after a run that was stopped.
type limitedBuffer struct {
	mutex sync.Mutex
	data  []byte
	limit int
}

func (c *limitedBuffer) Write(output []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	fitting := min(len(output), c.limit-len(c.data))
	c.data = append(c.data, output[:fitting]...)
	if fitting < len(output) {
		return fitting, errTooMuchOutput
	}
	return fitting, nil
}

func (c *limitedBuffer) bytes() []byte {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.data
}
