package serve

import (
	"context"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

func (s *service) Analyse(ctx context.Context, request *pb.AnalyseRequest) (*pb.AnalyseResponse, error) {
	var analysis sdk.Analysis
	failure, err := s.call(request.GetProgram(), func(language sdk.Language, program sdk.Program) (err error) {
		if analyser, ok := language.(sdk.Analyser); ok {
			analysis, err = analyser.Analyse(ctx, program)
		}
		return err
	})
	response := wire.EncodeAnalysis(analysis)
	response.Failure = failure
	return response, err
}
