// Package debug is the debugger, as a library for any language. It knows no terminal and no protocol.
//
// A client, such as the terminal's commands or an editor, holds a [Session]. That keeps the numbered
// breakpoints and watches, and answers each move with an [Event]: where the program stands, what it has
// stored, and why it stopped there. All of these are plain values, which stay valid after later moves.
//
// A session drives a [Target], which holds the paused program and knows nothing of numbers or reasons:
//
//	client ── Session ── Stepper ── sdk.Traceable                          in one process, by [Start]
//	client ── Session ── host ── gRPC ── sdk/serve ── Stepper ── sdk.Traceable   by way of a plugin
//
// The [Stepper] runs the program as a coroutine that waits inside its step function. To go back, it takes a
// new run to the wanted step on the same input, so history takes no memory. It drops the output that an
// earlier run has written.
//
// In this package a step is one instruction of the source, and not the unit of [sdk.Limits.MaxSteps].
package debug

import (
	"context"
	"io"

	"github.com/esorun/esorun/sdk"
)

// Target is a program that is paused, in this process or in another.
type Target interface {
	// Move runs the program to its next pause, and writes its new output. Ending ctx makes it pause early.
	// An error means that the move could not be made.
	Move(ctx context.Context, move Move, output io.Writer) (Pause, error)

	// Locate returns the nearest instruction from a place on. The File of that is the end of a path, or
	// empty for the program itself. Without a Column, it is the instruction of a line that runs first.
	Locate(ctx context.Context, from sdk.Position) (Location, error)

	// Value returns what a cell or a variable holds, and nothing if it does not exist at this point.
	Value(ctx context.Context, name string) (string, error)

	// Close ends the program.
	Close()
}

// Lost is the error of a [Target] that can take no further call, as when its plugin has died. After any
// other error the program is still where it was.
type Lost struct{ Cause error }

func (l Lost) Error() string { return l.Cause.Error() }
func (l Lost) Unwrap() error { return l.Cause }

// MoveKind is a way to move through a program.
type MoveKind int

// The kinds of move.
const (
	Step     MoveKind = iota // runs a number of instructions
	Next                     // the same, but a call or a loop counts as one
	Continue                 // runs to the end
	Back                     // undoes a number of steps, and passes breakpoints and watches
)

// Move is what a [Target] is asked to do.
type Move struct {
	Kind  MoveKind
	Count int64 // less than 1 counts as 1

	// A move forward ends early before any of these sites, and after a change of any of these names.
	Breakpoints []sdk.Site
	Watches     []string
}

// Pause is a program before an instruction, or at its end.
type Pause struct {
	Steps int64 // how many instructions have been started

	// The next instruction, unless the program has ended.
	Site     sdk.Site
	Position sdk.Position
	Origin   []sdk.Diagnostic // the macros and includes that it came through

	Calls           []sdk.Position // those in progress, the innermost first
	HasEarlierCalls bool           // Calls is cut short
	State           sdk.State
	Changes         []Change // by the last step

	Interrupted bool  // the move was cut short
	Limit       error // a limit of the host that the move reached, such as its timeout; the program can go on

	Ended   bool
	Failure error // why it ended, unless it finished
}

// Change is what a step did to a watched name. An empty value is none.
type Change struct {
	Name, Old, New string
	Watch          int // the number of the watch; a [Session] fills it in
}

// Location is an instruction as the user wrote it, with a site for each time that its file is included.
type Location struct {
	Position sdk.Position
	Sites    []sdk.Site
}

// Launch is a program to debug in a plugin. Its Input may be nil, and is read whole beforehand.
type Launch struct {
	Source sdk.Source
	Args   []string
	Input  io.Reader
}
