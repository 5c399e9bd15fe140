package debug

import (
	"context"
	"io"
	"slices"

	"github.com/esorun/esorun/sdk"
)

// Session is one program under the debugger. It must be closed. It takes one call at a time: to pause a move
// from another goroutine, end its context.
type Session struct {
	target Target
	event  Event // the latest

	stops      []Stop // in the order of their numbers
	lastNumber int
}

// Event is a pause of the program, with the reason for it.
type Event struct {
	Pause
	Reason     Reason
	Breakpoint int // its number, for [AtBreakpoint]

	// Earlier is the state at the place where the program stood before, so that a client can mark changes.
	Earlier sdk.State
}

// Reason tells why a program has paused. Where several hold, it is the first of them in the list below.
type Reason int

// The reasons.
const (
	Interrupted  Reason = iota // the move's context ended, or a limit of the host cut it short
	Ended                      // the program has finished or failed
	AtEntry                    // the session has just started
	HistoryEnded               // a move back asked for more steps than had been taken
	AtBreakpoint               // a move forward has come to a breakpoint
	WatchChanged               // see [Pause.Changes]
	Arrived                    // the move has gone as far as it was asked to
)

// Start compiles a program in this process, and pauses it before its first instruction. It reads the input of
// env whole beforehand, and ignores the output, which each move names. It does not keep ctx.
func Start(ctx context.Context, language sdk.Tracer, program sdk.Program, env sdk.Env) (*Session, error) {
	input, err := ReadInput(ctx, env.Input)
	if err != nil {
		return nil, err
	}
	env.Input, env.Output = nil, nil
	traceable, err := language.Prepare(ctx, program, env)
	if err != nil {
		return nil, err
	}
	stepper, err := NewStepper(traceable, program.Source.Name, input)
	if err != nil {
		return nil, err
	}
	return NewSession(stepper, stepper.Pause()), nil
}

// NewSession takes over a target that stands at its first pause.
func NewSession(target Target, first Pause) *Session {
	event := Event{Pause: first, Reason: AtEntry, Earlier: first.State}
	if first.Ended {
		event.Reason = Ended
	}
	return &Session{target: target, event: event}
}

// Close ends the program.
func (s *Session) Close() { s.target.Close() }

// Current returns the latest event, which tells where the program stands.
func (s *Session) Current() Event { return s.event }

// Move moves the program, and writes the output that it has not written before. Count is ignored by
// [Continue]. A failure of the program is an event and no error, and [Back] still works after it.
func (s *Session) Move(ctx context.Context, kind MoveKind, count int64, output io.Writer) (Event, error) {
	move := Move{Kind: kind, Count: max(count, 1)}
	for _, stop := range s.stops {
		if stop.IsWatch() {
			move.Watches = append(move.Watches, stop.Name)
		} else {
			move.Breakpoints = append(move.Breakpoints, stop.Sites...)
		}
	}
	pause, err := s.target.Move(ctx, move, output)
	if err != nil {
		return Event{}, err
	}
	s.event = s.explain(move, pause)
	return s.event, nil
}

// explain returns the event for the pause at which a move from the current place has ended.
func (s *Session) explain(move Move, pause Pause) Event {
	from := s.event
	event := Event{Pause: pause, Earlier: from.State}
	if pause.Steps == from.Steps {
		event.Earlier = from.Earlier
	}
	for i, change := range pause.Changes {
		event.Changes[i].Watch = s.numberOf(func(stop Stop) bool { return stop.Name == change.Name })
	}
	breakpoint := s.numberOf(func(stop Stop) bool { return slices.Contains(stop.Sites, pause.Site) })
	switch {
	case pause.Interrupted:
		event.Reason = Interrupted
	case pause.Ended:
		event.Reason = Ended
	case move.Kind == Back && move.Count > from.Steps:
		event.Reason = HistoryEnded
	case move.Kind != Back && breakpoint != 0:
		event.Reason, event.Breakpoint = AtBreakpoint, breakpoint
	case len(pause.Changes) > 0:
		event.Reason = WatchChanged
	default:
		event.Reason = Arrived
	}
	return event
}

// Value returns what a cell or a variable holds, and nothing if it does not exist at this point.
func (s *Session) Value(ctx context.Context, name string) (string, error) {
	return s.target.Value(ctx, name)
}
