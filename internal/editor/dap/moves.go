package dap

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/google/go-dap"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/sdk"
)

// running is a move in progress.
type running struct {
	kind   debug.MoveKind
	cancel context.CancelFunc
	done   chan result

	isPaused bool // by the editor
}

type result struct {
	event debug.Event
	err   error
}

// results never gives one if nothing is running.
func (r *running) results() <-chan result {
	if r == nil {
		return nil
	}
	return r.done
}

func (s *server) start(kind debug.MoveKind, work func(context.Context) result) {
	ctx, cancel := context.WithCancel(s.ctx)
	r := &running{kind: kind, cancel: cancel, done: make(chan result, 1)}
	s.running, s.containers = r, nil
	go func() {
		defer cancel() // This ends a read that the move has left waiting.
		r.done <- work(ctx)
	}()
}

// interrupt ends the move in progress, and returns its result.
func (s *server) interrupt() result {
	r := s.running
	s.running = nil
	r.cancel()
	return <-r.done
}

// moveArguments are what the requests for moves have in common.
type moveArguments struct {
	Granularity dap.SteppingGranularity `json:"granularity"`
}

func (s *server) mover(kind debug.MoveKind) handler[moveArguments, none] {
	return whilePaused(s, func(arguments moveArguments) (none, error) {
		if !s.launched.hasStarted {
			return none{}, errors.New(`the program starts with "configurationDone"`)
		}
		switch at := s.session.Current(); {
		case at.Ended && !kind.IsBackward(): // It has failed, and the user has seen that.
			s.afterReply = func() { s.exit(at.Failure) }
		case at.Steps == 0 && kind.IsBackward():
			at.Reason = debug.HistoryEnded
			s.afterReply = func() { s.report(result{event: at}) }
		default:
			s.afterReply = func() { s.move(kind, arguments.Granularity == "line" && kind != debug.Finish) }
		}
		return none{}, nil
	})
}

// move starts a move. By line, it is repeated for as long as it ends on the line and in the call where it began.
func (s *server) move(kind debug.MoveKind, byLine bool) {
	session, from, isTyped := s.session, s.session.Current(), s.launched.input == nil
	s.start(kind, func(ctx context.Context) result {
		if isTyped {
			session.SetLiveInput(s.console.input(ctx))
		}
		for {
			event, err := session.Move(ctx, kind, 1, s.console.output())
			isOnLine := event.Position.File == from.Position.File && event.Position.Line == from.Position.Line && len(event.Calls) == len(from.Calls)
			if err != nil || !byLine || !isOnLine || event.Reason != debug.Arrived || event.Steps == 0 {
				return result{event, err}
			}
			if ctx.Err() != nil {
				event.Reason = debug.Interrupted
				return result{event: event}
			}
		}
	})
}

func (s *server) pause(none) (none, error) {
	if s.session == nil {
		return none{}, errNoProgram
	}
	if s.running != nil {
		s.running.isPaused = true
		s.running.cancel()
	}
	return none{}, nil
}

// betweenMoves lets a request change the stops of a running program. A continue goes on afterwards. Any other
// move has lost its goal, and stays paused.
func betweenMoves[Arguments, Body any](s *server, handle handler[Arguments, Body]) handler[Arguments, Body] {
	return func(arguments Arguments) (Body, error) {
		if move := s.running; move != nil && s.session != nil {
			ended := s.interrupt()
			goesOn := !move.isPaused && (move.kind == debug.Continue || move.kind == debug.ReverseContinue) &&
				ended.err == nil && ended.event.Reason == debug.Interrupted && ended.event.Limit == nil
			s.afterReply = func() {
				if goesOn {
					s.move(move.kind, false)
				} else {
					s.report(ended)
				}
			}
		}
		return handle(arguments)
	}
}

// report tells the editor how a move has ended.
func (s *server) report(r result) {
	stop := dap.StoppedEventBody{Reason: "step", ThreadId: threadID, AllThreadsStopped: true}
	switch event := r.event; {
	case errors.As(r.err, new(debug.Lost)):
		s.terminate(r.err)
		return
	case r.err != nil: // The program is still where it was.
		s.console.showFailure(r.err)
		stop.Text = explain(r.err)
	case event.Reason == debug.Ended:
		s.console.showFailure(event.Failure)
		if s.session == nil || !isFault(event.Failure) {
			s.exit(event.Failure)
			return
		}
		stop.Reason, stop.Text = "exception", explain(event.Failure)
	case event.Reason == debug.Interrupted:
		s.console.showFailure(event.Limit)
		stop.Reason = "pause"
	case event.Reason == debug.AtEntry, event.Reason == debug.HistoryEnded:
		stop.Reason = "entry"
	case event.Reason == debug.AtBreakpoint:
		stop.Reason, stop.HitBreakpointIds = s.breakpointReason(event.Breakpoint), []int{event.Breakpoint}
	case event.Reason == debug.WatchChanged:
		stop.Reason = "data breakpoint"
	case event.Kind == debug.Continue, event.Kind == debug.ReverseContinue:
		stop.Reason = "breakpoint" // one of the source's own
	}
	for _, change := range r.event.Changes {
		stop.HitBreakpointIds = append(stop.HitBreakpointIds, change.Watch)
		s.console.remark(fmt.Sprintf("%s: %s -> %s", change.Name, cmp.Or(change.Old, "(none)"), cmp.Or(change.New, "(none)")))
	}
	emit(s.out, "stopped", stop)
}

// isFault tells an error of a program from its own choice of an exit code.
func isFault(failure error) bool {
	known, ok := errors.AsType[*sdk.Error](failure)
	return failure != nil && (!ok || known.Kind != sdk.Exited)
}

func (s *server) exceptionInfo(none) (dap.ExceptionInfoResponseBody, error) {
	failure, ok := errors.AsType[*sdk.Error](s.session.Current().Failure)
	if !ok || !isFault(failure) {
		return dap.ExceptionInfoResponseBody{}, errors.New("the program has not failed")
	}
	info := dap.ExceptionInfoResponseBody{ExceptionId: "runtime error", Description: explain(failure), BreakMode: "unhandled"}
	if failure.Kind == sdk.LimitReached {
		info.ExceptionId = "limit"
	}
	return info, nil
}
