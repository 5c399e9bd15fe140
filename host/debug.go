package host

import (
	"context"
	"errors"
	"io"
	"os"

	"google.golang.org/grpc"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/internal/ui/debugger"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Debug pauses a program before its first instruction and handles the user's commands, until the user
// leaves or they end. The program's input is read whole beforehand; if it is nil, a person at the terminal types
// it. A failure of the running program is shown, and is no error of Debug. The timeout holds for each command.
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
	return asFailure(ctx, debugger.Run(dialog, session, input == nil && dialog.IsInteractive()))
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
	remote := &target{tool: t}
	first, err := remote.open(ctx, input)
	if err != nil {
		t.Close()
		return nil, h.noteOptionPlaces(t.connection, err)
	}
	return debug.NewSession(remote, first), nil
}

// target is the [debug.Target] for a program in a plugin.
type target struct {
	*tool
	input    []byte
	isOnDisk bool // the source's name is the path of a file with its text

	placeNames []string
}

func (t *target) open(ctx context.Context, input io.Reader) (first debug.Pause, err error) {
	if err := t.require(pb.Capability_CAPABILITY_DEBUG, "the debugger"); err != nil {
		return debug.Pause{}, err
	}
	if t.input, err = debug.ReadInput(ctx, input); err != nil {
		return debug.Pause{}, err
	}
	saved, err := readRegularFile(t.source.Name)
	t.isOnDisk = err == nil && saved.Text == t.source.Text
	return t.load(ctx, t.source)
}

// Restart takes up the changes that have been saved to the program's file.
func (t *target) Restart(ctx context.Context) (first debug.Pause, err error) {
	source := t.source
	if t.isOnDisk {
		if source, err = readRegularFile(source.Name); err != nil {
			return debug.Pause{}, err
		}
	}
	return t.load(ctx, source)
}

func readRegularFile(path string) (sdk.Source, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return sdk.Source{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "cannot read %s: it is no longer a file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return sdk.Source{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "cannot read %s: %w", path, textfile.Reason(err))
	}
	defer file.Close()
	return sdk.ReadSource(path, file)
}

// load pauses a source before its first instruction. If that fails, the plugin keeps the program that it had.
func (t *target) load(ctx context.Context, source sdk.Source) (debug.Pause, error) {
	t.warn(warningsOf(source, t.language))
	t.start.Program.Text = wire.ValidUTF8(source.Text)
	response, err := callUnary(ctx, t.tool, func(ctx context.Context) (*pb.OpenDebuggerResponse, error) {
		return t.OpenDebugger(ctx, &pb.OpenDebuggerRequest{Start: t.start, Input: t.input})
	})
	if err != nil {
		return debug.Pause{}, markLost(err)
	}
	t.warn(wire.DecodeDiagnostics(response.GetWarnings(), source))
	if err := wire.DecodeFailure(response.GetFailure(), source); err != nil {
		return debug.Pause{}, err
	}
	t.source, t.placeNames = source, response.GetPlaceNames()
	return wire.DecodePause(response.GetPause(), source), nil
}

func (t *target) Require(feature string) error {
	if t.offers(pb.Capability_CAPABILITY_FULL_DEBUG) {
		return nil
	}
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, "the plugin for %s does not support %s", t.language.Name, feature).
		WithHint("a plugin in Go gains that when it is built with this release of esorun")
}

func (t *target) Text(ctx context.Context, file string) (string, error) {
	if file == t.source.Name {
		return t.source.Text, nil
	}
	if err := t.Require("listing an included file"); err != nil {
		return "", err
	}
	response, err := ask(ctx, t, t.ReadSource, &pb.ReadSourceRequest{File: wire.ValidUTF8(file)})
	return response.GetText(), err
}

func (t *target) Move(ctx context.Context, move debug.Move, input io.Reader, output io.Writer) (debug.Pause, error) {
	request := wire.EncodeMove(move)
	request.LiveInput = input != nil
	answer, err := t.exchange(ctx, &pb.RunRequest{Message: &pb.RunRequest_Move{Move: request}}, t.source, input, output)
	if answer == nil && err == nil {
		err = t.Failure(errors.New("it ended a move without a pause"))
	}
	if err := markLost(err); answer == nil || errors.As(err, new(debug.Lost)) {
		return debug.Pause{}, err
	}
	pause := wire.DecodePause(answer, t.source)
	if !isStopped(err) && ctx.Err() == nil { // The pause itself tells of an interruption.
		pause.Limit = err
	}
	return pause, nil
}

func (t *target) Locate(ctx context.Context, from sdk.Position) (debug.Location, error) {
	return t.find(ctx, &pb.FindBreakpointRequest{File: wire.ValidUTF8(from.File), Line: uint32(from.Line), Column: uint32(from.Column)})
}

func (t *target) LocateName(ctx context.Context, name string) (debug.Location, error) {
	return t.find(ctx, &pb.FindBreakpointRequest{Name: wire.ValidUTF8(name)})
}

func (t *target) PlaceNames() []string { return t.placeNames }

func (t *target) find(ctx context.Context, request *pb.FindBreakpointRequest) (debug.Location, error) {
	response, err := ask(ctx, t, t.FindBreakpoint, request)
	return wire.DecodeLocation(response, t.source), err
}

func (t *target) Value(ctx context.Context, name string) (string, error) {
	response, err := ask(ctx, t, t.ReadWatch, &pb.ReadWatchRequest{Name: wire.ValidUTF8(name)})
	return response.GetValue(), err
}

func (t *target) Inspect(ctx context.Context, frame int, path string) (sdk.State, error) {
	response, err := ask(ctx, t, t.InspectDebugger, &pb.InspectDebuggerRequest{Frame: uint32(frame), Path: wire.ValidUTF8(path)})
	return wire.DecodeState(response.GetState()), err
}

func (t *target) Set(ctx context.Context, frame int, name, value string) (debug.Pause, error) {
	response, err := ask(ctx, t, t.SetValue, &pb.SetValueRequest{Frame: uint32(frame), Name: wire.ValidUTF8(name), Value: wire.ValidUTF8(value)})
	return wire.DecodePause(response.GetPause(), t.source), err
}

// ask puts a question to the paused program. The error is that of the call, or else the failure in its response.
func ask[Request any, Response interface{ GetFailure() *pb.Failure }](
	ctx context.Context, t *target, call func(context.Context, Request, ...grpc.CallOption) (Response, error), request Request,
) (Response, error) {
	response, err := callUnary(ctx, t.tool, func(ctx context.Context) (Response, error) {
		return call(ctx, request, grpc.MaxCallRecvMsgSize(wire.MaxRequestBytes)) // The answer may be a whole source.
	})
	if err != nil {
		return response, markLost(err)
	}
	return response, wire.DecodeFailure(response.GetFailure(), t.source)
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
