package host

import (
	"context"
	"io"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Run runs a program. It takes input only when the program asks, and a nil input is empty. A regular file may
// be read ahead, but is left at the offset that the program has reached. An input that is an
// [sdk.Prompter] gets the program's prompts. The program's standard error is dropped unless the output is from
// [sdk.WithStderr]. Its last line is ended, and in the sandbox each line is marked and its control characters escaped.
//
// Ending ctx stops the run, with an error of kind [sdk.Stopped]. A Read or Write that blocks cannot be
// taken back, so one may still be in progress when Run returns.
func (h *Host) Run(ctx context.Context, source sdk.Source, args []string, input io.Reader, output io.Writer) (sdk.Stats, error) {
	var stats sdk.Stats
	err := h.withProgram(ctx, source, func(timed context.Context, c *connection, program *pb.Program) (err error) {
		env := sdk.Env{Args: args, Input: input, Output: output, Engine: h.run.Engine, Limits: h.run.Limits}
		c.warn(warningsOf(source, c.language))
		stats, err = h.runOnce(ctx, timed, c, source, program, env)
		return err
	})
	return stats, err
}

// runOnce compiles and runs a program, and then ends its plugin. Timed is ctx under the timeout.
func (h *Host) runOnce(ctx, timed context.Context, c *connection, source sdk.Source, program *pb.Program, env sdk.Env) (sdk.Stats, error) {
	x, start := newExchange(c, source, env), wire.EncodeStart(program, env)
	x.trace = h.request.Trace
	if x.trace != nil {
		if err := c.require(pb.Capability_CAPABILITY_TRACE, "tracing"); err != nil {
			return sdk.Stats{}, err
		}
		start.Trace = true
	}
	err := h.runToEnd(ctx, timed, x, start)
	return x.stats, err
}

func (h *Host) runToEnd(ctx, timed context.Context, x *exchange, start *pb.Start) error {
	x.vetFile, start.VetFiles = h.request.VetFile, h.request.VetFile != nil
	start.MayReadAhead = x.input.allowReadAhead()
	err := x.pump(timed, &pb.RunRequest{Message: &pb.RunRequest_Start{Start: start}})
	x.plugin.Close() // A slow reader is no reason for the plugin to linger.
	return x.finish(ctx, timed, err)
}

// Check reads a program without running it, and returns its warnings.
func (h *Host) Check(ctx context.Context, source sdk.Source) ([]sdk.Diagnostic, error) {
	var warnings []sdk.Diagnostic
	err := h.withProgram(ctx, source, func(ctx context.Context, c *connection, program *pb.Program) error {
		warnings = warningsOf(source, c.language)
		response, err := c.Check(ctx, &pb.CheckRequest{Program: program})
		if err != nil {
			return c.failure(ctx, err)
		}
		warnings = append(warnings, wire.DecodeDiagnostics(response.GetWarnings(), source)...)
		return wire.DecodeFailure(response.GetFailure(), source)
	})
	return warnings, err
}

// Disassemble lists a program's compiled form, if its language can.
func (h *Host) Disassemble(ctx context.Context, source sdk.Source, optimised bool) (string, error) {
	var listing string
	err := h.withProgram(ctx, source, func(ctx context.Context, c *connection, program *pb.Program) error {
		if err := c.require(pb.Capability_CAPABILITY_DISASSEMBLE, "listing the compiled form"); err != nil {
			return err
		}
		c.warn(warningsOf(source, c.language))
		response, err := c.Disassemble(ctx, &pb.DisassembleRequest{Program: program, Optimised: optimised})
		if err != nil {
			return c.failure(ctx, err)
		}
		c.warn(wire.DecodeDiagnostics(response.GetWarnings(), source))
		listing = response.GetListing()
		return wire.DecodeFailure(response.GetFailure(), source)
	})
	return listing, err
}
