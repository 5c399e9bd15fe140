package sdk

import (
	"context"
	"io"
	"iter"
)

// Tracer is a [Language] that can run one instruction of the source at a time. Package serve builds
// --trace and the whole debugger on it.
type Tracer interface {
	// Prepare compiles a program for stepping. Env has no input or output.
	Prepare(ctx context.Context, program Program, env Env) (Traceable, error)
}

// Site is a language's own number for an instruction of a [Traceable].
type Site int64

// Instruction is what the user wrote at a [Site].
type Instruction struct {
	Source Source // the program, or a file that it includes or imports
	Offset int    // in bytes
	Text   string
}

// Traceable is a program that is ready for stepping. The debugger goes back by running it again, so all
// its runs must take the same steps when they are given the same input. It may also be a [Labeller].
type Traceable interface {
	// Sites yields every instruction. A breakpoint on a line goes to the first that it yields of that line.
	Sites() iter.Seq[Site]

	// Instruction is called for every site in turn, so it must not search the source.
	Instruction(Site) Instruction

	// Origin returns notes on how an instruction came to be where it is, such as through a macro.
	Origin(Site) []Diagnostic

	// NewRun returns a run that has not started, while an earlier one may be waiting in a step. A language
	// with effects beyond input and output must record them, and give later runs the recorded answers
	// instead. Once it has had to stop recording, NewRun fails and says why.
	NewRun(input io.Reader, output io.Writer) (TracedRun, error)
}

// StepFunc is called before each instruction, when all earlier output has been written. Depth is greater
// inside whatever the debugger's "next" should run to its end, such as a call. An error ends the run.
type StepFunc func(site Site, depth int) error

// TracedRun is one run of a [Traceable]. Its other methods are called during a step, and after Run has
// returned, when they tell how the run ended or failed. It may also be a [Skipper], a [Checkpointer], an
// [Examiner] and a [Setter].
type TracedRun interface {
	// Run is [Language.Run], with a call of step on the same goroutine before each instruction.
	Run(ctx context.Context, step StepFunc) (Stats, error)

	// Calls yields the calls that are in progress, the innermost first.
	Calls() iter.Seq[Site]

	// State returns what the program has stored.
	State() State

	// Watch finds a cell or a variable by the name that a user gives it. The function is called at every
	// step, and returns the value as in a [Slot], or nothing while there is none.
	Watch(name string) (func() string, error)
}
