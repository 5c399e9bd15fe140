package host

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/esorun/esorun/internal/system/ceiling"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Terminal is where the REPL and the debugger meet their user. If Input is a terminal they show prompts,
// on Errors, and let lines be edited.
type Terminal struct {
	Input          io.Reader
	Output, Errors io.Writer
	Interrupts     <-chan os.Signal // each stops what is running, and not the tool
	Colour         bool             // allows colour on a writer that is a terminal
}

// toolGrace is longer than stopGrace, since killing the plugin loses all that the user has built up.
const toolGrace = 5 * time.Second

// tool is the plugin of a REPL or a debugger, which stays from one command to the next.
type tool struct {
	*connection
	host       *Host
	lifetime   context.Context // of the whole tool; the context of a call also ends at an interrupt
	cancelKill func() bool
	source     sdk.Source
	start      *pb.Start
}

// openTool starts the plugin for a source. It gives up when ctx ends, and kills the plugin when lifetime does.
func (h *Host) openTool(ctx, lifetime context.Context, source sdk.Source, args []string) (*tool, error) {
	c, err := h.connect(ctx, source)
	if err != nil {
		return nil, err
	}
	program, err := h.program(c.lineage, c.language, source)
	if err != nil {
		c.Close()
		return nil, err
	}
	env := sdk.Env{Args: args, Engine: h.run.Engine, Limits: h.run.Limits}
	return &tool{
		connection: c, host: h, lifetime: lifetime, cancelKill: context.AfterFunc(lifetime, c.Kill),
		source: source, start: wire.EncodeStart(wire.EncodeProgram(c.served.GetName(), program), env),
	}, nil
}

// Close ends the plugin.
func (t *tool) Close() {
	t.cancelKill()
	t.connection.Close()
}

// exchange carries one entry or move under the timeout, and returns any pause that came with it.
func (t *tool) exchange(ctx context.Context, first *pb.RunRequest, source sdk.Source, input io.Reader, output io.Writer) (*pb.Pause, error) {
	x := newExchange(t.connection, source, sdk.Env{Input: input, Output: output, Limits: t.host.run.Limits})
	x.grace = toolGrace
	err := t.host.withTimeout(ctx, func(timed context.Context) error {
		err := x.pump(timed, first)
		switch {
		case isStopped(err) && !x.hasOutcome:
			err = t.Failure(fmt.Errorf("it did not stop within %v", toolGrace))
		case err == nil && x.pause.GetInterrupted():
			err = stopped(timed)
		}
		return x.finish(t.lifetime, timed, err)
	})
	if errors.Is(err, ceiling.ErrExceeded) {
		return nil, terminal.Fatal{Cause: err} // Unlike other limits, this one has ended the plugin.
	}
	if x.output.err != nil {
		return nil, terminal.Fatal{Cause: err} // The plugin was killed, since its output had nowhere to go.
	}
	if x.output.isBusy() {
		return nil, terminal.Fatal{Cause: err} // All further output would wait behind the stuck write.
	}
	return x.pause, err
}

// callUnary makes a call without a stream. It cannot be asked to stop, so an interrupt or the timeout
// ends the plugin with it.
func callUnary[Response any](ctx context.Context, t *tool, call func(context.Context) (Response, error)) (response Response, err error) {
	err = t.host.withTimeout(ctx, func(ctx context.Context) (err error) {
		if response, err = call(ctx); err != nil {
			return t.failure(ctx, err)
		}
		return nil
	})
	if err != nil {
		return response, terminal.Fatal{Cause: err}
	}
	return response, nil
}
