package wire

import (
	"time"

	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// EncodeOutcome writes the last message of a run.
func EncodeOutcome(failure *pb.Failure, stats sdk.Stats) *pb.Outcome {
	return &pb.Outcome{
		Failure: failure, Steps: stats.Steps, PeakMemoryBytes: stats.PeakMemory,
		CompileNanoseconds: stats.CompileTime.Nanoseconds(), RunNanoseconds: stats.RunTime.Nanoseconds(),
	}
}

// DecodeStats reads what [EncodeOutcome] wrote, less the failure.
func DecodeStats(outcome *pb.Outcome) sdk.Stats {
	return sdk.Stats{
		Steps: outcome.GetSteps(), PeakMemory: outcome.GetPeakMemoryBytes(),
		CompileTime: time.Duration(outcome.GetCompileNanoseconds()), RunTime: time.Duration(outcome.GetRunNanoseconds()),
	}
}
