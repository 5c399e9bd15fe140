package host

import (
	"context"

	"google.golang.org/grpc"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Analyse tells what a program's text means, without running it. The result is empty if the language is no
// [sdk.Analyser]. Its spans are as the plugin gave them, and may not fit the text.
func (h *Host) Analyse(ctx context.Context, source sdk.Source) (sdk.Analysis, error) {
	var analysis sdk.Analysis
	err := h.withProgram(ctx, source, func(ctx context.Context, c *connection, program *pb.Program) error {
		if !c.offers(pb.Capability_CAPABILITY_ANALYSE) {
			return nil
		}
		response, err := c.Analyse(ctx, &pb.AnalyseRequest{Program: program}, grpc.MaxCallRecvMsgSize(wire.MaxAnalysisBytes))
		if err != nil {
			return c.failure(ctx, err)
		}
		analysis = wire.DecodeAnalysis(response)
		return wire.DecodeFailure(response.GetFailure(), source)
	})
	return analysis, err
}
