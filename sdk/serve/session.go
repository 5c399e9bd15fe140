package serve

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/esorun/esorun/internal/editor/query"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// openSession is a session with what completes its entries.
type openSession struct {
	sdk.Session
	analyse func(context.Context, sdk.Source) (sdk.Analysis, error) // nil if the language cannot say
}

func (s *service) OpenSession(_ context.Context, request *pb.OpenSessionRequest) (*pb.OpenSessionResponse, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	response := &pb.OpenSessionResponse{}
	failure, err := s.call(request.GetStart().GetProgram(), func(language sdk.Language, program sdk.Program) error {
		interactive, ok := language.(sdk.Interactive)
		if !ok {
			return sdk.Errorf(sdk.UsageError, sdk.Position{}, "this language has no REPL")
		}
		program.Warn = s.warn
		session, err := interactive.OpenSession(program, wire.DecodeEnv(request.GetStart()))
		if err != nil {
			return err
		}
		s.session = &openSession{Session: session, analyse: entryAnalyser(language, session, program)}
		greeting := session.Greeting()
		response.Banner, response.Prompt, response.Farewell = greeting.Banner, greeting.Prompt, greeting.Farewell
		_, response.TakesArgs = session.(sdk.ArgumentTaker)
		response.Completes = s.session.analyse != nil
		return nil
	})
	response.Failure = failure
	return response, err
}

func entryAnalyser(language sdk.Language, session sdk.Session, program sdk.Program) func(context.Context, sdk.Source) (sdk.Analysis, error) {
	if analyser, ok := session.(sdk.EntryAnalyser); ok {
		return analyser.AnalyseEntry
	}
	if analyser, ok := language.(sdk.Analyser); ok {
		return func(ctx context.Context, entry sdk.Source) (sdk.Analysis, error) {
			program.Source = entry
			return analyser.Analyse(ctx, program)
		}
	}
	return nil
}

// CompleteEntry has no completions for an entry that cannot be analysed.
func (s *service) CompleteEntry(ctx context.Context, request *pb.CompleteEntryRequest) (*pb.CompleteEntryResponse, error) {
	response, entry := &pb.CompleteEntryResponse{}, sdk.Source{Name: "<entry>", Text: request.GetText()}
	_, err := s.withSession(func(session *openSession) error {
		if session.analyse == nil || len(entry.Text) > query.MaxAnalysedBytes {
			return nil
		}
		analysis, err := session.analyse(ctx, entry)
		if err == nil {
			typed, symbols := query.New(entry, analysis).Complete(len(entry.Text))
			response = wire.EncodeCompletions(entry.Text[typed.Start:typed.End], symbols)
		}
		return err
	})
	return response, err
}

func (s *service) InspectSession(context.Context, *pb.InspectSessionRequest) (*pb.InspectSessionResponse, error) {
	response := &pb.InspectSessionResponse{}
	_, err := s.withSession(func(session *openSession) error {
		response.State = wire.EncodeState(session.State())
		return nil
	})
	return response, err
}

func (s *service) enter(ctx context.Context, entry *pb.Entry, run *runStream) (*pb.Failure, error) {
	return s.withSession(func(session *openSession) error {
		defer s.attach(run)()
		source, args := wire.DecodeEntry(entry)
		if taker, ok := session.Session.(sdk.ArgumentTaker); ok && len(args) > 0 {
			return taker.EnterWith(ctx, source, args, run, run.output())
		}
		return session.Enter(ctx, source, run, run.output())
	})
}

func (s *service) withSession(work func(*openSession) error) (*pb.Failure, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.session == nil {
		return nil, status.Error(codes.FailedPrecondition, "no session is open")
	}
	return recoverPanic(func() error { return work(s.session) })
}
