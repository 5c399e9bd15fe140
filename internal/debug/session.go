package debug

import (
	"context"
	"errors"
	"io"

	"github.com/esorun/esorun/sdk"
)

// Session is one program under the debugger. It must be closed. It takes one call at a time: to pause a move
// from another goroutine, end its context.
type Session struct {
	target Target
	event  Event     // the latest
	input  io.Reader // live; may be nil

	stops      []Stop // in the order of their numbers
	lastNumber int
}

// Event is a pause of the program, with the reason for it.
type Event struct {
	Pause
	Kind       MoveKind // of the move that led here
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
	HistoryEnded               // a move back has met the start of the program
	AtBreakpoint               // a move has come to a breakpoint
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
	target := &local{open: func(ctx context.Context) (*Stepper, error) {
		traceable, err := language.Prepare(ctx, program, env)
		if err != nil {
			return nil, err
		}
		return NewStepper(traceable, program.Source.Name, input)
	}}
	first, err := target.Restart(ctx)
	if err != nil {
		return nil, err
	}
	return NewSession(target, first), nil
}

// local is the [Target] for a program in this process.
type local struct {
	*Stepper
	open func(context.Context) (*Stepper, error)
}

func (l *local) Restart(ctx context.Context) (Pause, error) {
	fresh, err := l.open(ctx)
	if err != nil {
		return Pause{}, err
	}
	if l.Stepper != nil {
		l.Stepper.Close()
	}
	l.Stepper = fresh
	return fresh.Pause(), nil
}

func (*local) Require(string) error { return nil }

// NewSession takes over a target that stands at its first pause.
func NewSession(target Target, first Pause) *Session {
	return &Session{target: target, event: entryEvent(first)}
}

func entryEvent(first Pause) Event {
	event := Event{Pause: first, Reason: AtEntry, Earlier: first.State}
	if first.Ended {
		event.Reason = Ended
	}
	return event
}

// Close ends the program.
func (s *Session) Close() { s.target.Close() }

// Current returns the latest event, which tells where the program stands.
func (s *Session) Current() Event { return s.event }

// SetLiveInput names the live input of the moves to come, which the program reads once it has used up what it was
// given at the start. What it reads is recorded for going back. A read that waits has to fail when the context of
// the move ends; the program then pauses before that instruction.
func (s *Session) SetLiveInput(input io.Reader) { s.input = input }

// CheckLiveInput fails if the program cannot read from a live input, and so finds its input empty.
func (s *Session) CheckLiveInput() error { return s.target.Require("typed input") }

// Move moves the program, and writes the output that it has not written before. Count is for [Step], [Next],
// [Back] and [Finish]. A failure of the program is an event and no error, and [Back] still works after it.
func (s *Session) Move(ctx context.Context, kind MoveKind, count int64, output io.Writer) (Event, error) {
	if feature := kind.feature(); feature != "" {
		if err := s.target.Require(feature); err != nil {
			return Event{}, err
		}
	}
	return s.move(ctx, Move{Kind: kind, Count: max(count, 1)}, output)
}

// RunTo is [Continue] with one more breakpoint, for this move only. Coming to it is [Arrived].
func (s *Session) RunTo(ctx context.Context, place Place, output io.Writer) (Event, error) {
	location, err := s.Locate(ctx, place)
	if err != nil {
		return Event{}, err
	}
	move := Move{Kind: Continue}
	move.add(Stop{Location: location})
	return s.move(ctx, move, output)
}

// move adds the session's stops to a move, and makes it.
func (s *Session) move(ctx context.Context, move Move, output io.Writer) (Event, error) {
	firstGuard := len(move.Guards)
	for _, stop := range s.stops {
		move.add(stop)
	}
	pause, err := s.target.Move(ctx, move, s.input, output)
	if err != nil {
		return Event{}, err
	}
	breakpoint := s.settle(pause, pause.Tallies[min(firstGuard, len(pause.Tallies)):])
	s.event = s.explain(move, pause, breakpoint)
	return s.event, nil
}

// explain returns the event for the pause at which a move from the current place has ended.
func (s *Session) explain(move Move, pause Pause, breakpoint int) Event {
	from := s.event
	event := Event{Pause: pause, Kind: move.Kind, Earlier: from.State}
	if pause.Steps == from.Steps {
		event.Earlier = from.Earlier
	}
	for i, change := range pause.Changes {
		event.Changes[i].Watch = s.numberOf(func(stop Stop) bool { return stop.Name == change.Name })
	}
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
	case move.Kind == ReverseContinue && pause.Steps == 0:
		event.Reason = HistoryEnded
	default:
		event.Reason = Arrived
	}
	return event
}

// Restart begins a new run, which writes its output and reads its live input anew. The program is compiled
// again, so each stop is set again where it was asked for. Those that no longer fit are deleted, and returned.
func (s *Session) Restart(ctx context.Context) (event Event, dropped []Stop, err error) {
	first, err := s.target.Restart(ctx)
	if err != nil {
		return Event{}, nil, err
	}
	s.event = entryEvent(first)
	var kept []Stop
	for _, stop := range s.stops {
		renewed, err := s.renew(ctx, stop)
		if _, isLost := errors.AsType[Lost](err); isLost {
			return Event{}, nil, err
		}
		if err != nil {
			dropped = append(dropped, stop)
		} else {
			kept = append(kept, renewed)
		}
	}
	s.stops = kept
	return s.event, dropped, nil
}

// Text returns the text of the program, or of a file that it includes, by the File of a position.
func (s *Session) Text(ctx context.Context, file string) (string, error) {
	return s.target.Text(ctx, file)
}

// PlaceNames returns the labels, macros and functions that a [Place] can name; see [Target.PlaceNames].
func (s *Session) PlaceNames() []string { return s.target.PlaceNames() }
