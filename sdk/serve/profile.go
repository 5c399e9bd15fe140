package serve

import (
	"cmp"
	"context"

	"github.com/esorun/esorun/internal/debug/profile"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// record runs a program, and sends the host its profile however it ends.
func record(ctx context.Context, language sdk.Language, program sdk.Program, env sdk.Env, run *runStream, wanted *pb.Profiling) (sdk.Stats, error) {
	traceable, traced, err := prepareRun(ctx, language, program, env, run)
	if err != nil {
		return sdk.Stats{}, err
	}
	recorded, stats, err := profile.Record(ctx, profile.Subject{Source: program.Source, Program: traceable, Run: traced, WithCalls: wanted.GetWithCalls()})
	return stats, cmp.Or(err, run.sendAfterPending(&pb.RunResponse{Message: &pb.RunResponse_Profile{Profile: wire.EncodeProfile(recorded)}}))
}
