package serve

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

func (s *service) OpenSession(_ context.Context, request *pb.OpenSessionRequest) (*pb.OpenSessionResponse, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	var greeting sdk.Greeting
	failure, err := s.call(request.GetStart().GetProgram(), func(language sdk.Language, program sdk.Program) error {
		interactive, ok := language.(sdk.Interactive)
		if !ok {
			return sdk.Errorf(sdk.UsageError, sdk.Position{}, "this language has no REPL")
		}
		program.Warn = s.warn
		session, err := interactive.OpenSession(program, wire.DecodeEnv(request.GetStart()))
		if err == nil {
			s.session, greeting = session, session.Greeting()
		}
		return err
	})
	return &pb.OpenSessionResponse{Failure: failure, Banner: greeting.Banner, Prompt: greeting.Prompt, Farewell: greeting.Farewell}, err
}

func (s *service) InspectSession(context.Context, *pb.InspectSessionRequest) (*pb.InspectSessionResponse, error) {
	response := &pb.InspectSessionResponse{}
	_, err := s.withSession(func(session sdk.Session) error {
		response.State = wire.EncodeState(session.State())
		return nil
	})
	return response, err
}

func (s *service) enter(ctx context.Context, entry *pb.Entry, run *runStream) (*pb.Failure, error) {
	return s.withSession(func(session sdk.Session) error {
		defer s.attach(run)()
		return session.Enter(ctx, sdk.Source{Name: string(entry.GetName()), Text: entry.GetText()}, run, run)
	})
}

func (s *service) withSession(work func(sdk.Session) error) (*pb.Failure, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.session == nil {
		return nil, status.Error(codes.FailedPrecondition, "no session is open")
	}
	return recoverPanic(func() error { return work(s.session) })
}
