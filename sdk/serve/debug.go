package serve

import (
	"context"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

func prepare(ctx context.Context, language sdk.Language, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	tracer, ok := language.(sdk.Tracer)
	if !ok {
		return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "this language cannot run step by step")
	}
	return tracer.Prepare(ctx, program, env)
}

// trace runs a program, and tells the host of each instruction before it runs.
func trace(ctx context.Context, language sdk.Language, program sdk.Program, env sdk.Env, link *link) (sdk.Stats, error) {
	traceable, err := prepare(ctx, language, program, env)
	if err != nil {
		return sdk.Stats{}, err
	}
	run, err := traceable.NewRun(link, link)
	if err != nil {
		return sdk.Stats{}, err
	}
	places := debug.Places{}
	return run.Run(ctx, func(site sdk.Site, _ int) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		in := traceable.Instruction(site)
		return link.trace(wire.EncodeStep(places.Of(in), in.Text))
	})
}

func (s *service) OpenDebugger(ctx context.Context, request *pb.OpenDebuggerRequest) (*pb.OpenDebuggerResponse, error) {
	s.tools.Lock()
	defer s.tools.Unlock()
	var pause *pb.Pause
	var ofFiles loadWarnings
	failure, err := s.call(request.GetStart().GetProgram(), func(language sdk.Language, program sdk.Program) error {
		program.Warn = ofFiles.add
		traceable, err := prepare(ctx, language, program, wire.DecodeEnv(request.GetStart()))
		if err != nil {
			return err
		}
		if s.stepper != nil {
			s.stepper.Close()
		}
		if s.stepper, err = debug.NewStepper(traceable, program.Source.Name, request.GetInput()); err == nil {
			pause = wire.EncodePause(s.stepper.Pause())
		}
		return err
	})
	return &pb.OpenDebuggerResponse{Failure: failure, Pause: pause, Warnings: ofFiles.all()}, err
}

func (s *service) FindBreakpoint(ctx context.Context, request *pb.FindBreakpointRequest) (*pb.FindBreakpointResponse, error) {
	var location debug.Location
	failure, err := s.withStepper(func(paused *debug.Stepper) (err error) {
		location, err = paused.Locate(ctx, sdk.Position{File: request.GetFile(), Line: int(request.GetLine()), Column: int(request.GetColumn())})
		return err
	})
	return wire.EncodeLocation(location, failure), err
}

func (s *service) ReadWatch(ctx context.Context, request *pb.ReadWatchRequest) (*pb.ReadWatchResponse, error) {
	var value string
	failure, err := s.withStepper(func(paused *debug.Stepper) (err error) {
		value, err = paused.Value(ctx, request.GetName())
		return err
	})
	return &pb.ReadWatchResponse{Failure: failure, Value: strings.ToValidUTF8(value, "\uFFFD")}, err
}

func (s *service) move(ctx context.Context, move *pb.Move, link *link) (*pb.Failure, error) {
	return s.withStepper(func(paused *debug.Stepper) error {
		pause, err := paused.Move(ctx, wire.DecodeMove(move), link)
		if err != nil {
			return err
		}
		return link.announce(&pb.RunResponse{Message: &pb.RunResponse_Pause{Pause: wire.EncodePause(pause)}})
	})
}

func (s *service) withStepper(work func(*debug.Stepper) error) (*pb.Failure, error) {
	s.tools.Lock()
	defer s.tools.Unlock()
	if s.stepper == nil {
		return nil, status.Error(codes.FailedPrecondition, "no debugger is open")
	}
	return guarded(func() error { return work(s.stepper) })
}
