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
// The [Stepper] runs the program as a coroutine that waits inside its step function. An [sdk.Skipper] calls that
// only where a move might end. To go back, the stepper takes a new run to the wanted step on the same input: from
// the last checkpoint before it, or else from the start. It drops the output that an earlier run has written.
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
	//
	// Once the program has read all that it was given at the start or in earlier moves, it reads from input,
	// and finds the end of its input if that is nil. A read that fails pauses it before that instruction.
	Move(ctx context.Context, move Move, input io.Reader, output io.Writer) (Pause, error)

	// Restart compiles the program again, and pauses it before its first instruction. Sites lose their meaning.
	Restart(ctx context.Context) (Pause, error)

	// Require fails if the target has only the first abilities: [Step], [Next], [Continue] and [Back] with
	// plain breakpoints and watches, and no live input. The error names the feature that was wanted.
	Require(feature string) error

	// Locate returns the nearest instruction from a place on. The File of that is the end of a path, or
	// empty for the program itself. Without a Column, it is the instruction of a line that runs first.
	Locate(ctx context.Context, from sdk.Position) (Location, error)

	// Text returns the text of the program, or of a file that it includes, by the File of a position.
	Text(ctx context.Context, file string) (string, error)

	// Value returns what a cell or a variable holds, and nothing if it does not exist at this point.
	Value(ctx context.Context, name string) (string, error)

	// Inspect and Set are as in a [Session], and LocateName is Locate for a label, a macro or a function.
	Inspect(ctx context.Context, frame int, path string) (sdk.State, error)
	Set(ctx context.Context, frame int, name, value string) (Pause, error)
	LocateName(ctx context.Context, name string) (Location, error)

	// PlaceNames returns the names that LocateName takes, in order. Of very many it returns only some.
	PlaceNames() []string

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
	Step            MoveKind = iota // runs a number of instructions
	Next                            // the same, but a call or a loop counts as one
	Continue                        // runs to the end
	Back                            // undoes a number of steps, and passes breakpoints and watches
	Finish                          // leaves the innermost call or loop; with a count above 1, that many calls
	Until                           // runs to a later line of the present call or loop, or out of it
	ReverseContinue                 // goes back to a breakpoint, or to before the instruction that changed a watched name
)

// IsBackward reports whether a move of this kind undoes steps.
func (k MoveKind) IsBackward() bool { return k == Back || k == ReverseContinue }

// feature returns the name of a kind that not every [Target] has, and otherwise nothing.
func (k MoveKind) feature() string {
	switch k {
	case Finish:
		return "finish"
	case Until:
		return "until without a place"
	case ReverseContinue:
		return "reverse-continue"
	}
	return ""
}

// Move is what a [Target] is asked to do.
type Move struct {
	Kind  MoveKind
	Count int64 // less than 1 counts as 1

	// Any move but [Back] ends early at any of these sites and guards, and at a change of any of these names.
	Breakpoints []sdk.Site
	Guards      []Guard
	Watches     []string
}

// Guard is a breakpoint with a condition or a hit count. It is hit at its sites while the condition holds.
type Guard struct {
	Sites     []sdk.Site
	Condition string // empty always holds
	Countdown
}

// Countdown is what is left of a hit count. It knows which hits it has counted, so a guard stops at the same
// steps however often the program goes back and forth.
type Countdown struct {
	Skip int64 // how many more hits pass
	From int64 // a hit after fewer steps than this passes, and is not counted
}

// Tally is a [Guard] after a move.
type Tally struct {
	Countdown
	StoppedAt int64 // the number, from 1, of the last step before which it would have stopped the move; 0 if none
}

// Pause is a program before an instruction, or at its end.
type Pause struct {
	Steps int64 // how many instructions have been started

	// The next instruction, unless the program has ended.
	Site        sdk.Site
	Position    sdk.Position
	Instruction string           // in the language's own words
	Origin      []sdk.Diagnostic // the macros and includes that it came through

	Calls           []sdk.Position // those in progress, the innermost first
	HasEarlierCalls bool           // Calls is cut short
	Routines        []string       // the functions in which Position and then each of Calls lie; one may be empty
	State           sdk.State
	Changes         []Change // by the last step, or after [ReverseContinue] by the next
	Tallies         []Tally  // one for each guard of the move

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
