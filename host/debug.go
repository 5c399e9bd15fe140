package host

import (
	"context"
	"errors"
	"io"

	"github.com/esorun/esorun/internal/text/bytesize"
	"github.com/esorun/esorun/internal/ui/debugger"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Debug pauses a program before its first instruction and obeys the user's commands, until the user
// leaves or they end. The program's input may be nil, and is read whole beforehand. A failure of the
// running program is shown, and is no error of Debug. The timeout holds for each command.
func (h *Host) Debug(ctx context.Context, source sdk.Source, args []string, input io.Reader, at Terminal) error {
	return h.withTool(ctx, at, source, args, func(t *tool, dialog *terminal.Dialog) error {
		if err := t.require(pb.Capability_CAPABILITY_DEBUG, "the debugger"); err != nil {
			return err
		}
		t.warn = dialog.Report
		t.warn(warningsOf(source, t.language))
		recorded, err := terminal.Await(dialog, func() ([]byte, error) { return recordInput(input) })
		if err != nil {
			return err
		}
		return debugger.Run(dialog, target{tool: t, input: recorded})
	})
}

func recordInput(input io.Reader) ([]byte, error) {
	if input == nil {
		return nil, nil
	}
	recorded, err := io.ReadAll(io.LimitReader(input, wire.MaxDebugInputBytes+1))
	if err != nil {
		return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "cannot read the input: %w", err)
	}
	if len(recorded) > wire.MaxDebugInputBytes {
		return nil, sdk.Errorf(sdk.LimitReached, sdk.Position{}, "the input passes the debugger's limit of %s", bytesize.Format(wire.MaxDebugInputBytes))
	}
	return recorded, nil
}

// target is a [debugger.Target].
type target struct {
	*tool
	input []byte
}

func (t target) Open(ctx context.Context) (wire.Pause, error) {
	response, err := ask(ctx, t.tool, func(ctx context.Context) (*pb.OpenDebuggerResponse, error) {
		return t.OpenDebugger(ctx, &pb.OpenDebuggerRequest{Start: t.start, Input: t.input})
	})
	if err == nil {
		t.warn(wire.DecodeDiagnostics(response.GetWarnings(), t.source))
		err = wire.DecodeFailure(response.GetFailure(), t.source)
	}
	return wire.DecodePause(response.GetPause(), t.source), err
}

func (t target) Move(ctx context.Context, move *pb.Move, output io.Writer) (*wire.Pause, error) {
	pause, err := t.exchange(ctx, &pb.RunRequest{Message: &pb.RunRequest_Move{Move: move}}, t.source, nil, output)
	switch {
	case pause != nil:
		return new(wire.DecodePause(pause, t.source)), err
	case err == nil:
		return nil, t.Failure(errors.New("it ended a move without a pause"))
	}
	return nil, err
}

func (t target) Find(ctx context.Context, at sdk.Position) (wire.Breakpoint, error) {
	response, err := ask(ctx, t.tool, func(ctx context.Context) (*pb.FindBreakpointResponse, error) {
		return t.FindBreakpoint(ctx, &pb.FindBreakpointRequest{File: at.File, Line: uint32(at.Line), Column: uint32(at.Column)})
	})
	if err != nil {
		return wire.Breakpoint{}, err
	}
	return wire.DecodeBreakpoint(response, t.source)
}

func (t target) Value(ctx context.Context, name string) (string, error) {
	response, err := ask(ctx, t.tool, func(ctx context.Context) (*pb.ReadWatchResponse, error) {
		return t.ReadWatch(ctx, &pb.ReadWatchRequest{Name: name})
	})
	if err == nil {
		err = wire.DecodeFailure(response.GetFailure(), t.source)
	}
	return response.GetValue(), err
}
