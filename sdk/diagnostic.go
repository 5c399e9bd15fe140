package sdk

import (
	"fmt"
	"strings"
)

// Position is a place in a file. The zero value is no place, and File may stand without a Line.
type Position struct {
	File   string
	Line   int // from 1
	Column int // from 1, in characters

	// Excerpt is the line's text, or of a long line the part around Column. Elided counts the
	// characters of the line before it. Where Excerpt is empty, the host takes it from the program.
	Excerpt string
	Elided  int
}

// String returns FILE:LINE:COLUMN, less the parts that are not known.
func (p Position) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Severity tells how much a [Diagnostic] matters.
type Severity int

// The severities.
const (
	SeverityError   Severity = iota
	SeverityWarning          // legal, but probably not what was meant
	SeverityNote             // more about the diagnostic before it, such as a macro's definition
)

// String returns "error", "warning" or "note".
func (s Severity) String() string {
	switch s {
	case SeverityWarning:
		return "warning"
	case SeverityNote:
		return "note"
	}
	return "error"
}

// Diagnostic is one message about a program.
type Diagnostic struct {
	Severity Severity
	Position Position
	Message  string // lower case, with no full stop
	Hint     string // how to mend it; may be empty
}

// String returns the diagnostic's first line.
func (d Diagnostic) String() string {
	line := d.Severity.String() + ": " + d.Message
	if place := d.Position.String(); place != "" {
		return place + ": " + line
	}
	return line
}

// Kind classifies an [Error].
type Kind int

// The kinds of error, with the exit code of each.
const (
	RuntimeError Kind = iota // 1
	UsageError               // 2: bad arguments, options or configuration
	SyntaxError              // 3: also a preprocessor error
	LimitReached             // 4
	PluginFailed             // 5: a fault of the implementation, not of the program
	Stopped                  // the context ended the run; whoever ended it knows why
	Exited                   // the program chose its own, [Error.Code]; there is nothing to report
)

// Error is a failure to check or run a program.
type Error struct {
	Kind        Kind
	Diagnostics []Diagnostic
	Code        uint8    // the exit code, if Kind is Exited
	Unfinished  bool     // a SyntaxError that more text could mend; a REPL then reads on
	Exhausted   Resource // what the run has used up, if Kind is LimitReached
	Cause       error    // for [errors.Is] and [errors.As]; it does not leave a plugin's process
}

// Errorf returns an error with one diagnostic. A %w in format gives its Cause.
func Errorf(kind Kind, at Position, format string, args ...any) *Error {
	cause := fmt.Errorf(format, args...)
	return &Error{Kind: kind, Diagnostics: []Diagnostic{{Position: at, Message: cause.Error()}}, Cause: cause}
}

// WithHint sets the hint of the first diagnostic, and returns e.
func (e *Error) WithHint(hint string) *Error {
	if len(e.Diagnostics) > 0 {
		e.Diagnostics[0].Hint = hint
	}
	return e
}

// WithNotes appends diagnostics, and returns e.
func (e *Error) WithNotes(notes ...Diagnostic) *Error {
	e.Diagnostics = append(e.Diagnostics, notes...)
	return e
}

// Error returns one line for each diagnostic.
func (e *Error) Error() string {
	lines := make([]string, len(e.Diagnostics))
	for i, diagnostic := range e.Diagnostics {
		lines[i] = diagnostic.String()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the Cause.
func (e *Error) Unwrap() error { return e.Cause }
