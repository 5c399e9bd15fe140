// Package sdk defines what a language implements to be run by esorun.
//
// A [Language] describes itself, checks a [Program] and runs it in an [Env]. That makes it a plain
// Go library; package serve turns it into a plugin process. Failures are values of type [*Error],
// whose [Kind] decides the exit code.
package sdk

import (
	"context"
	"io"
	"time"
)

// Language is one programming language. Its methods may be called from several goroutines.
type Language interface {
	// Describe returns the language's name, file extensions and options.
	Describe() Descriptor

	// Check reads the program without running it. It returns warnings, and an error if the program
	// cannot run.
	Check(ctx context.Context, program Program) ([]Diagnostic, error)

	// Run runs the program to its end, and returns soon after ctx is done. All that the program
	// wrote has reached env.Output when it returns. An error that is no [*Error] counts as a
	// [RuntimeError] without a position.
	Run(ctx context.Context, program Program, env Env) (Stats, error)
}

// Disassembler is a [Language] that can list its compiled form, for `esorun ir`.
type Disassembler interface {
	// Disassemble returns the listing, before or after optimisation.
	Disassemble(ctx context.Context, program Program, optimised bool) (string, error)
}

// Recogniser is a [Language] that shares an extension with another language of the same plugin.
type Recogniser interface {
	// Recognise reports whether a source with that extension is evidently in this language. One that no
	// language recognises goes to the language that is no Recogniser.
	Recognise(source Source) bool
}

// RecognitionExplainer is a [Recogniser] that can say why.
type RecognitionExplainer interface {
	// ExplainRecognition returns a clause for the note that the user sees, such as "it uses '$'". It is
	// called only for a source that the language has recognised.
	ExplainRecognition(source Source) string
}

// Descriptor is all that the host knows of a language.
type Descriptor struct {
	Name       string   // as given to --lang: lower-case letters, digits, '-' and '_'
	Summary    string   // one line, for `esorun langs`
	Extensions []string // without the leading dot, such as "justif" or "opp.justif"
	Options    []Option

	// ASCIIOnly says that no other character means anything in a source, so the host does not show the
	// program's [Source.Warnings].
	ASCIIOnly bool
}

// Env is the world of one run. The zero value has no input, discards output and sets the default
// limits.
type Env struct {
	Args   []string
	Input  io.Reader
	Output io.Writer // it may carry a standard error too; see [Stderr]
	Engine Engine
	Limits Limits
}

// Prompter is an [Env.Input] that may have a person at its other end.
type Prompter interface {
	// Prompt sets the text that is shown, apart from the output, if the next Read is from a terminal.
	Prompt(text string)
}

// Engine chooses how a program is executed. A language with only one way ignores it.
type Engine int

// The engines.
const (
	EngineAuto     Engine = iota // native where it exists, else portable
	EngineNative                 // machine code; a [UsageError] where there is none
	EnginePortable               // a virtual machine written in Go
)

// Stats measures a run, also one that failed. A language leaves at zero what it does not measure.
type Stats struct {
	Steps       int64         // what [Limits.MaxSteps] bounds
	CompileTime time.Duration // all the work before the first instruction
	RunTime     time.Duration // with the waits for input and output
	PeakMemory  int64         // bytes of cells, stacks and values, at their most
	CPUTime     time.Duration // of the plugin's whole process; the host measures it, and a language leaves it zero
}
