package host

import (
	"context"
	"fmt"

	"google.golang.org/grpc"

	"github.com/esorun/esorun/internal/debug/profile"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Profile is [Host.Run] that also counts how often each instruction runs. There is a profile however the run
// ends, unless the program cannot start or its plugin is lost.
//
// Only esorun's own clients can call it, since its types are private to this module.
func (h *Host) Profile(ctx context.Context, request profile.Request) (recorded *profile.Profile, stats sdk.Stats, err error) {
	err = h.withProgram(ctx, request.Source, func(timed context.Context, c *connection, program *pb.Program) error {
		env := sdk.Env{Args: request.Args, Input: request.Input, Output: request.Output, Limits: h.run.Limits}
		x, start := newExchange(c, request.Source, env), wire.EncodeStart(program, env)
		if err := x.askForProfile(start, request.WithCalls); err != nil {
			return err
		}
		c.warn(warningsOf(request.Source, c.language))
		outcome := h.runToEnd(ctx, timed, x, start)
		stats = x.stats
		var invalid error
		if recorded, invalid = x.decodeProfile(); invalid != nil {
			return c.Failure(fmt.Errorf("its profile is not valid: %w", invalid))
		}
		return outcome
	})
	return recorded, stats, err
}

// askForProfile asks for a trace if the plugin has nothing better.
func (x *exchange) askForProfile(start *pb.Start, withCalls bool) error {
	if !x.plugin.offers(pb.Capability_CAPABILITY_PROFILE) {
		start.Trace, x.tally = true, profile.Tally{}
		return x.plugin.require(pb.Capability_CAPABILITY_TRACE, "profiling")
	}
	start.Profiling = &pb.Profiling{WithCalls: withCalls}
	x.grace = toolGrace // A large profile takes a while to put together.
	x.callOptions = []grpc.CallOption{grpc.MaxCallRecvMsgSize(wire.MaxProfileBytes)}
	return nil
}

// noteProfile keeps what a message adds to the profile.
func (x *exchange) noteProfile(response *pb.RunResponse) {
	if recorded := response.GetProfile(); recorded != nil {
		x.profile = recorded
	}
	if x.tally != nil {
		for _, step := range response.GetTrace().GetSteps() {
			x.tally[profile.Step{File: step.GetFile(), Line: int(step.GetLine()), Column: int(step.GetColumn()), Instruction: step.GetInstruction()}]++
		}
	}
}

// decodeProfile returns nil if there is none.
func (x *exchange) decodeProfile() (*profile.Profile, error) {
	switch {
	case x.tally != nil:
		return x.tally.Profile(x.source), nil
	case x.profile != nil:
		return wire.DecodeProfile(x.profile, x.source)
	}
	return nil, nil
}
