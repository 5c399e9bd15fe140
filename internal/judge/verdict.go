package judge

import (
	"errors"
	"io/fs"

	"github.com/esorun/esorun/sdk"
)

// Verdict is what a judge says of a test, as programming contests abbreviate it.
type Verdict string

// The verdicts.
const (
	Accepted            Verdict = "AC"
	WrongAnswer         Verdict = "WA"
	TimeLimitExceeded   Verdict = "TLE"
	MemoryLimitExceeded Verdict = "MLE"
	OutputLimitExceeded Verdict = "OLE"
	RuntimeError        Verdict = "RE"
	CompileError        Verdict = "CE"
	JudgeError          Verdict = "JE" // the judge, the checker or a plugin failed, so nothing is known of the program
)

// verdicts has the order of the table's columns.
var verdicts = [...]Verdict{
	Accepted, WrongAnswer, TimeLimitExceeded, MemoryLimitExceeded, OutputLimitExceeded, RuntimeError, CompileError, JudgeError,
}

// verdictOfCompiling is for an error that came before the program could run.
func verdictOfCompiling(err error) Verdict {
	if failure, ok := errors.AsType[*sdk.Error](err); ok && failure.Kind != sdk.PluginFailed {
		return CompileError
	}
	return JudgeError
}

// verdictOfRunning is for the error that ended a run.
func verdictOfRunning(err error) Verdict {
	failure, ok := errors.AsType[*sdk.Error](err)
	// No cause leaves a plugin, so a file that failed is the judge's own: the input, or its store of the output.
	_, isOwnFile := errors.AsType[*fs.PathError](err)
	switch {
	case !ok, isOwnFile, failure.Kind == sdk.PluginFailed:
		return JudgeError
	case failure.Exhausted == sdk.ResourceTime, failure.Exhausted == sdk.ResourceSteps:
		return TimeLimitExceeded
	case failure.Exhausted == sdk.ResourceMemory:
		return MemoryLimitExceeded
	case failure.Exhausted == sdk.ResourceOutput:
		return OutputLimitExceeded
	}
	return RuntimeError
}

// verdictOfBoth is for the error of a call that compiles and runs.
func verdictOfBoth(err error) Verdict {
	if failure, ok := errors.AsType[*sdk.Error](err); ok && (failure.Kind == sdk.SyntaxError || failure.Kind == sdk.UsageError) {
		return CompileError
	}
	return verdictOfRunning(err)
}
