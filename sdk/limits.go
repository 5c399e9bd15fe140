package sdk

import (
	"github.com/esorun/esorun/internal/text/bytesize"
	"github.com/esorun/esorun/internal/text/textfile"
)

// Fixed limits on a program's text. Passing one is a [LimitReached].
const (
	MaxSourceBytes = textfile.MaxBytes // before and after preprocessing
	MaxNesting     = 100_000
)

// MaxDiagnostics is how many errors or warnings a language reports for one program. More would help nobody,
// and each costs a search for its position.
const MaxDiagnostics = 100

// DefaultMaxMemory applies where [Limits.MaxMemory] is zero.
const DefaultMaxMemory = 1 << 30

// Limits bound a run. Time is bounded by the run's context.
type Limits struct {
	MaxSteps  int64 // loop turns and calls; zero is no limit
	MaxOutput int64 // bytes; zero is no limit
	MaxMemory int64 // bytes of cells, stacks and values; zero is DefaultMaxMemory
}

// Resource is what a limit of a run bounds. The zero value stands for any fixed limit, such as [MaxNesting].
type Resource int

// The resources.
const (
	ResourceTime Resource = iota + 1 // by the clock, or of the processor
	ResourceSteps
	ResourceOutput
	ResourceMemory
)

// Errorf returns the [LimitReached] of a run that has used up the resource.
func (r Resource) Errorf(at Position, format string, args ...any) *Error {
	failure := Errorf(LimitReached, at, format, args...)
	failure.Exhausted = r
	return failure
}

// MemoryBudget returns MaxMemory, or its default.
func (l Limits) MemoryBudget() int64 {
	if l.MaxMemory == 0 {
		return DefaultMaxMemory
	}
	return l.MaxMemory
}

// StepsError reports that the program wanted a step beyond MaxSteps.
func (l Limits) StepsError(at Position) *Error {
	return ResourceSteps.Errorf(at, "step limit of %d reached (--max-steps)", l.MaxSteps)
}

// OutputError reports that the program wanted to write beyond MaxOutput.
func (l Limits) OutputError(at Position) *Error {
	return ResourceOutput.Errorf(at, "output limit of %s reached (--max-output)", bytesize.Format(l.MaxOutput))
}

// MemoryError reports that the program wanted memory beyond its budget.
func (l Limits) MemoryError(at Position) *Error {
	return ResourceMemory.Errorf(at, "memory limit of %s reached (--max-memory)", bytesize.Format(l.MemoryBudget()))
}
