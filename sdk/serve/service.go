package serve

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"strings"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// service implements the protocol's calls for the languages of this process.
type service struct {
	pb.UnimplementedLanguageServiceServer
	pb.UnimplementedToolServiceServer
	languages   []sdk.Language
	confinement confinement

	mutex    sync.Mutex // guards all below, and is held during each call that uses them
	session  *openSession
	stepper  *debug.Stepper
	compiled sdk.Compiled
	current  *runStream // the stream that the session or the compiled program is serving, if any
}

func (s *service) Describe(_ context.Context, request *pb.DescribeRequest) (*pb.DescribeResponse, error) {
	response := &pb.DescribeResponse{Confinement: s.confinement.apply(request.GetConfine())}
	for _, language := range s.languages {
		response.Languages = append(response.Languages, wire.EncodeLanguage(language))
	}
	return response, nil
}

func (s *service) Check(ctx context.Context, request *pb.CheckRequest) (*pb.CheckResponse, error) {
	var warnings []sdk.Diagnostic
	var fileWarnings loadWarnings
	failure, err := s.call(request.GetProgram(), func(language sdk.Language, program sdk.Program) (err error) {
		program.Warn = fileWarnings.add
		warnings, err = language.Check(ctx, program)
		return err
	})
	return &pb.CheckResponse{Warnings: append(fileWarnings.all(), wire.EncodeDiagnostics(warnings)...), Failure: failure}, err
}

func (s *service) Disassemble(ctx context.Context, request *pb.DisassembleRequest) (*pb.DisassembleResponse, error) {
	var listing string
	var fileWarnings loadWarnings
	failure, err := s.call(request.GetProgram(), func(language sdk.Language, program sdk.Program) (err error) {
		disassembler, ok := language.(sdk.Disassembler)
		if !ok {
			return sdk.Errorf(sdk.UsageError, sdk.Position{}, "this language has no listing")
		}
		program.Warn = fileWarnings.add
		listing, err = disassembler.Disassemble(ctx, program, request.GetOptimised())
		return err
	})
	return &pb.DisassembleResponse{Listing: listing, Warnings: fileWarnings.all(), Failure: failure}, err
}

func (s *service) Recognise(_ context.Context, request *pb.RecogniseRequest) (*pb.RecogniseResponse, error) {
	response := &pb.RecogniseResponse{}
	_, err := s.call(request.GetProgram(), func(language sdk.Language, program sdk.Program) error {
		recogniser, ok := language.(sdk.Recogniser)
		response.Recognised = ok && recogniser.Recognise(program.Source)
		if explainer, ok := language.(sdk.RecognitionExplainer); ok && response.Recognised {
			response.Reason = wire.ValidUTF8(explainer.ExplainRecognition(program.Source))
		}
		return nil
	})
	return response, err
}

// Run serves one stream. Its first message says what to run: a program, an entry of the REPL, a move of the
// debugger, or the compiled program. The outcome is its last.
func (s *service) Run(stream pb.LanguageService_RunServer) error {
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	prepareHeap(len(cmp.Or(first.GetStart().GetProgram(), first.GetCompile().GetProgram()).GetText()))
	ctx, stop := context.WithCancel(stream.Context())
	defer stop()
	run := newRunStream(ctx, stream)
	run.input.mayReadAhead = first.GetStart().GetMayReadAhead() || first.GetRerun().GetMayReadAhead()
	go run.listen(stop)

	var stats sdk.Stats
	var failure *pb.Failure
	switch {
	case first.GetEntry() != nil:
		failure, err = s.enter(ctx, first.GetEntry(), run)
	case first.GetMove() != nil:
		failure, err = s.move(ctx, first.GetMove(), run)
	case first.GetCompile() != nil:
		failure, err = s.compile(ctx, first.GetCompile(), run)
	case first.GetRerun() != nil:
		stats, failure, err = s.rerun(ctx, first.GetRerun(), run)
	default:
		stats, failure, err = s.start(ctx, first.GetStart(), run)
	}
	if closeErr := run.close(); err != nil || closeErr != nil {
		return cmp.Or(err, closeErr)
	}
	outcome := wire.EncodeOutcome(failure, stats)
	outcome.InputTaken = new(run.input.taken.Load())
	return stream.Send(&pb.RunResponse{Message: &pb.RunResponse_Outcome{Outcome: outcome}})
}

func (s *service) start(ctx context.Context, start *pb.Start, run *runStream) (stats sdk.Stats, failure *pb.Failure, err error) {
	env := wire.DecodeEnv(start)
	failure, err = s.call(start.GetProgram(), func(language sdk.Language, program sdk.Program) (err error) {
		program.Warn = run.warn
		if start.GetVetFiles() {
			program.VetFile = run.vetFile
		}
		switch {
		case start.GetProfiling() != nil:
			stats, err = record(ctx, language, program, env, run, start.GetProfiling())
		case start.GetTrace():
			stats, err = trace(ctx, language, program, env, run)
		default:
			env.Input, env.Output = run, run.output()
			stats, err = language.Run(ctx, program, env)
		}
		return err
	})
	return stats, failure, err
}

// call hands a program to its language, under [recoverPanic].
func (s *service) call(program *pb.Program, work func(sdk.Language, sdk.Program) error) (*pb.Failure, error) {
	for _, language := range s.languages {
		if language.Describe().Name == program.GetLanguage() {
			return recoverPanic(func() error { return work(language, wire.DecodeProgram(program)) })
		}
	}
	return nil, status.Errorf(codes.InvalidArgument, "it serves no language %q", program.GetLanguage())
}

// recoverPanic does a language's work. The failure is the program's; the error is the plugin's own.
func recoverPanic(work func() error) (failure *pb.Failure, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = status.Errorf(codes.Internal, "it crashed at %s: %v", panicSite(), cause)
		}
	}()
	return wire.EncodeFailure(work()), nil
}

// panicSite returns the line that panicked. Where a panic was recovered and passed on, that is the first one,
// which lies deepest in the stack. The deferred function that recovered must call it.
func panicSite() (site string) {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(2, callers)])
	for isInPanic, hasMore := false, true; hasMore; {
		var frame runtime.Frame
		frame, hasMore = frames.Next()
		if frame.Function == "runtime.gopanic" {
			isInPanic = true
		} else if isInPanic && !isOfRuntime(frame.Function) {
			site, isInPanic = fmt.Sprintf("%s:%d", frame.File, frame.Line), false
		}
	}
	return site
}

func isOfRuntime(function string) bool {
	return strings.HasPrefix(function, "runtime.") || strings.HasPrefix(function, "internal/runtime/")
}
