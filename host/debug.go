package host

import (
	"context"
	"errors"
	"io"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/ui/debugger"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Debug pauses a program before its first instruction and handles the user's commands, until the user
// leaves or they end. The program's input may be nil, and is read whole beforehand. A failure of the
// running program is shown, and is no error of Debug. The timeout holds for each command.
func (h *Host) Debug(ctx context.Context, source sdk.Source, args []string, input io.Reader, at Terminal) error {
	dialog := terminal.New(ctx, terminal.Streams(at))
	var session *debug.Session
	err := dialog.Interruptibly(func(starting context.Context) (err error) {
		session, err = h.startDebugger(starting, ctx, source, args, input, dialog.Report)
		return err
	})
	if err != nil {
		return asFailure(ctx, err)
	}
	defer session.Close()
	return asFailure(ctx, debugger.Run(dialog, session))
}

// StartDebugger pauses a program in its plugin before its first instruction, for a client other than the
// terminal. The plugin stays until the session is closed; ctx bounds only the start. The timeout holds for each
// call of the session.
//
// Only esorun's own clients can call it, since its types are private to this module.
func (h *Host) StartDebugger(ctx context.Context, launch debug.Launch) (*debug.Session, error) {
	return h.startDebugger(ctx, context.WithoutCancel(ctx), launch.Source, launch.Args, launch.Input, h.notify)
}

func (h *Host) startDebugger(
	ctx, lifetime context.Context, source sdk.Source, args []string, input io.Reader, warn func([]sdk.Diagnostic),
) (*debug.Session, error) {
	t, err := h.openTool(ctx, lifetime, source, args)
	if err != nil {
		return nil, err
	}
	t.warn = warn
	remote := target{t}
	first, err := remote.open(ctx, input)
	if err != nil {
		t.Close()
		return nil, h.noteOptionPlaces(t.connection, err)
	}
	return debug.NewSession(remote, first), nil
}

// target is the [debug.Target] for a program in a plugin.
type target struct{ *tool }

func (t target) open(ctx context.Context, input io.Reader) (debug.Pause, error) {
	if err := t.require(pb.Capability_CAPABILITY_DEBUG, "the debugger"); err != nil {
		return debug.Pause{}, err
	}
	t.warn(warningsOf(t.source, t.language))
	recorded, err := debug.ReadInput(ctx, input)
	if err != nil {
		return debug.Pause{}, err
	}
	response, err := callUnary(ctx, t.tool, func(ctx context.Context) (*pb.OpenDebuggerResponse, error) {
		return t.OpenDebugger(ctx, &pb.OpenDebuggerRequest{Start: t.start, Input: recorded})
	})
	if err != nil {
		return debug.Pause{}, markLost(err)
	}
	t.warn(wire.DecodeDiagnostics(response.GetWarnings(), t.source))
	return wire.DecodePause(response.GetPause(), t.source), wire.DecodeFailure(response.GetFailure(), t.source)
}

func (t target) Move(ctx context.Context, move debug.Move, output io.Writer) (debug.Pause, error) {
	answer, err := t.exchange(ctx, &pb.RunRequest{Message: &pb.RunRequest_Move{Move: wire.EncodeMove(move)}}, t.source, nil, output)
	if answer == nil && err == nil {
		err = t.Failure(errors.New("it ended a move without a pause"))
	}
	if err := markLost(err); answer == nil || errors.As(err, new(debug.Lost)) {
		return debug.Pause{}, err
	}
	pause := wire.DecodePause(answer, t.source)
	if !isStopped(err) { // The pause itself tells of an interruption.
		pause.Limit = err
	}
	return pause, nil
}

func (t target) Locate(ctx context.Context, from sdk.Position) (debug.Location, error) {
	response, err := callUnary(ctx, t.tool, func(ctx context.Context) (*pb.FindBreakpointResponse, error) {
		return t.FindBreakpoint(ctx, &pb.FindBreakpointRequest{File: from.File, Line: uint32(from.Line), Column: uint32(from.Column)})
	})
	if err != nil {
		return debug.Location{}, markLost(err)
	}
	return wire.DecodeLocation(response, t.source)
}

func (t target) Value(ctx context.Context, name string) (string, error) {
	response, err := callUnary(ctx, t.tool, func(ctx context.Context) (*pb.ReadWatchResponse, error) {
		return t.ReadWatch(ctx, &pb.ReadWatchRequest{Name: name})
	})
	if err != nil {
		return "", markLost(err)
	}
	return response.GetValue(), wire.DecodeFailure(response.GetFailure(), t.source)
}

// markLost returns an error as [debug.Lost] if the plugin has ended with it.
func markLost(err error) error {
	if fatal, isFatal := err.(terminal.Fatal); isFatal {
		return debug.Lost(fatal)
	}
	if failure, ok := errors.AsType[*sdk.Error](err); ok && failure.Kind == sdk.PluginFailed {
		return debug.Lost{Cause: err}
	}
	return err
}
