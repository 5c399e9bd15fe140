package serve

import (
	"context"
	"io"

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
	collectOften(len(program.Source.Text))
	return tracer.Prepare(ctx, program, env)
}

// prepareRun prepares a program, and one run of it on the stream's input and output.
func prepareRun(ctx context.Context, language sdk.Language, program sdk.Program, env sdk.Env, run *runStream) (sdk.Traceable, sdk.TracedRun, error) {
	traceable, err := prepare(ctx, language, program, env)
	if err != nil {
		return nil, nil, err
	}
	traced, err := traceable.NewRun(run, run.output())
	return traceable, traced, err
}

// trace runs a program, and tells the host of each instruction before it runs.
func trace(ctx context.Context, language sdk.Language, program sdk.Program, env sdk.Env, run *runStream) (sdk.Stats, error) {
	traceable, traced, err := prepareRun(ctx, language, program, env, run)
	if err != nil {
		return sdk.Stats{}, err
	}
	places := debug.Places{}
	return traced.Run(ctx, func(site sdk.Site, _ int) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		in := traceable.Instruction(site)
		return run.trace(wire.EncodeStep(places.Of(in), in.Text))
	})
}

func (s *service) OpenDebugger(ctx context.Context, request *pb.OpenDebuggerRequest) (*pb.OpenDebuggerResponse, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	var pause *pb.Pause
	var placeNames []string
	var fileWarnings loadWarnings
	failure, err := s.call(request.GetStart().GetProgram(), func(language sdk.Language, program sdk.Program) error {
		program.Warn = fileWarnings.add
		traceable, err := prepare(ctx, language, program, wire.DecodeEnv(request.GetStart()))
		if err != nil {
			return err
		}
		fresh, err := debug.NewStepper(traceable, program.Source.Name, request.GetInput())
		if err != nil {
			return err
		}
		if s.stepper != nil {
			s.stepper.Close()
		}
		s.stepper, pause = fresh, wire.EncodePause(fresh.Pause())
		for _, name := range fresh.PlaceNames() {
			placeNames = append(placeNames, wire.ValidUTF8(name))
		}
		return nil
	})
	return &pb.OpenDebuggerResponse{Failure: failure, Pause: pause, Warnings: fileWarnings.all(), PlaceNames: placeNames}, err
}

func (s *service) FindBreakpoint(ctx context.Context, request *pb.FindBreakpointRequest) (*pb.FindBreakpointResponse, error) {
	var location debug.Location
	failure, err := s.withStepper(func(paused *debug.Stepper) (err error) {
		if name := request.GetName(); name != "" {
			location, err = paused.LocateName(ctx, name)
		} else {
			location, err = paused.Locate(ctx, sdk.Position{File: request.GetFile(), Line: int(request.GetLine()), Column: int(request.GetColumn())})
		}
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
	return &pb.ReadWatchResponse{Failure: failure, Value: wire.ValidUTF8(value)}, err
}

func (s *service) ReadSource(ctx context.Context, request *pb.ReadSourceRequest) (*pb.ReadSourceResponse, error) {
	var text string
	failure, err := s.withStepper(func(paused *debug.Stepper) (err error) {
		text, err = paused.Text(ctx, request.GetFile())
		return err
	})
	return &pb.ReadSourceResponse{Failure: failure, Text: wire.ValidUTF8(text)}, err
}

func (s *service) InspectDebugger(ctx context.Context, request *pb.InspectDebuggerRequest) (*pb.InspectDebuggerResponse, error) {
	var state sdk.State
	failure, err := s.withStepper(func(paused *debug.Stepper) (err error) {
		state, err = paused.Inspect(ctx, int(request.GetFrame()), request.GetPath())
		return err
	})
	return &pb.InspectDebuggerResponse{Failure: failure, State: wire.EncodeState(state)}, err
}

func (s *service) SetValue(ctx context.Context, request *pb.SetValueRequest) (*pb.SetValueResponse, error) {
	var pause debug.Pause
	failure, err := s.withStepper(func(paused *debug.Stepper) (err error) {
		pause, err = paused.Set(ctx, int(request.GetFrame()), request.GetName(), request.GetValue())
		return err
	})
	return &pb.SetValueResponse{Failure: failure, Pause: wire.EncodePause(pause)}, err
}

func (s *service) move(ctx context.Context, move *pb.Move, run *runStream) (*pb.Failure, error) {
	return s.withStepper(func(paused *debug.Stepper) error {
		var input io.Reader
		if move.GetLiveInput() {
			input = run
		}
		pause, err := paused.Move(ctx, wire.DecodeMove(move), input, run.output())
		if err != nil {
			return err
		}
		return run.sendAfterPending(&pb.RunResponse{Message: &pb.RunResponse_Pause{Pause: wire.EncodePause(pause)}})
	})
}

func (s *service) withStepper(work func(*debug.Stepper) error) (*pb.Failure, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.stepper == nil {
		return nil, status.Error(codes.FailedPrecondition, "no debugger is open")
	}
	return recoverPanic(func() error { return work(s.stepper) })
}
