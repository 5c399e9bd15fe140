package value

import "github.com/esorun/esorun/sdk"

// Fault is an error that has no position yet. It travels as a panic, which spares every operation a
// check after each of its parts.
type Fault struct {
	Err       *sdk.Error
	Catchable bool // the program's own `try` may handle it
}

// Raise unwinds to the nearest [Catch].
func (f *Fault) Raise() { panic(f) }

// Errorf returns a runtime error, which the program's own `try` may catch.
func Errorf(format string, args ...any) *Fault {
	return &Fault{Err: sdk.Errorf(sdk.RuntimeError, sdk.Position{}, format, args...), Catchable: true}
}

// Fatalf returns a fault that ends the run, whatever the program does.
func Fatalf(kind sdk.Kind, format string, args ...any) *Fault {
	return &Fault{Err: sdk.Errorf(kind, sdk.Position{}, format, args...)}
}

// CheckNesting raises a limit if depth is beyond [sdk.MaxNesting]. All that recurses calls it, which
// bounds Go's stack.
func CheckNesting(depth int) {
	if depth > sdk.MaxNesting {
		raiseNesting()
	}
}

func raiseNesting() { Fatalf(sdk.LimitReached, "nesting limit of %d reached", sdk.MaxNesting).Raise() }

// WithHint sets the hint, and returns f.
func (f *Fault) WithHint(hint string) *Fault {
	f.Err.WithHint(hint)
	return f
}

// Message returns what went wrong.
func (f *Fault) Message() string { return f.Err.Diagnostics[0].Message }

// At returns the error, placed at a position.
func (f *Fault) At(position sdk.Position) *sdk.Error {
	f.Err.Diagnostics[0].Position = position
	return f.Err
}

// Catch does work, and returns the fault that it raised, if any.
func Catch(work func()) (caught *Fault) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Fault:
			caught = cause
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

const maxQuoted = 60

// Shorten cuts text from a program to a length that suits a message.
func Shorten(text string) string {
	characters := 0
	for offset := range text {
		characters++
		if characters > maxQuoted {
			return text[:offset] + "..."
		}
	}
	return text
}
