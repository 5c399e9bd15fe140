package judge

import (
	"bytes"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/esorun/esorun/sdk"
)

// maxExtraOutput is how much a program may write beyond an expectation that it has to meet exactly. It has failed
// long before, but the diff should show how it went on.
const maxExtraOutput = 64 << 10

// judgeTest runs a program with its companions. With update, an output that is not accepted becomes the expectation.
func (r Runner) judgeTest(ctx context.Context, t Test, guard *answerGuard, update bool) Result {
	result := Result{Test: t, Case: t.companion("")}
	expected, err := t.readCompanions(guard)
	result.Warnings = expected.warnings
	if err != nil {
		result.fail(JudgeError, err)
		return result
	}
	comparison, _ := r.Assessor.(Comparison)
	captured := limitedBuffer{limit: int(outputAllowance(int64(len(expected.output))))}
	if update {
		captured.limit = maxFileBytes
	} else if comparison.isExact() {
		captured.limit = len(expected.output) + maxExtraOutput
	}
	var stderr stderrTail
	began := time.Now()
	result.Stats, err = r.Execute(ctx, Trial{
		Test: t, Words: expected.words, Input: bytes.NewReader(expected.input), Output: sdk.WithStderr(&captured, &stderr), VetFile: guard.vet,
		Confined: func(means []string) { result.Confinement = means },
		Warn:     func(warning sdk.Diagnostic) { result.Warnings = appendOnce(result.Warnings, warning) },
	})
	result.Duration, result.Stderr = time.Since(began), stderr.text()
	output := captured.bytes()
	if errors.Is(err, errTooMuchOutput) {
		err = sdk.ResourceOutput.Errorf(sdk.Position{File: t.Program}, "stopped after %d bytes of output", len(output))
	}

	switch {
	case errors.Is(err, ErrNoLanguage):
		result.Status, result.Case = Skipped, ""
	case err != nil:
		result.fail(verdictOfBoth(err), err)
		if hasRun := len(output) > 0 || result.Stats.RunTime > 0; hasRun && expected.hasExpectation {
			result.Diff = compare(t.outputFile(), expected.output, output).diff
		}
	case expected.hasExpectation:
		result.conclude(r.Assessor.assess(ctx, evidence{
			inputFile: expected.inputFile, answerFile: t.outputFile(), answer: sectionOf(expected.output), output: sectionOf(output), isHeld: true,
		}))
	}
	if update && err == nil && (result.Verdict == WrongAnswer || !expected.hasExpectation) {
		result.conclude(finding{verdict: Accepted})
		result.Status = Updated
		if err := t.writeExpectation(output); err != nil {
			result.conclude(finding{verdict: JudgeError, diagnostics: diagnosticsOf(err)})
		}
	}
	return result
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
