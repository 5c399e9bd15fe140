package serve

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// compile replaces the process's compiled program.
func (s *service) compile(ctx context.Context, request *pb.Compile, run *runStream) (*pb.Failure, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer s.attach(run)()
	return s.call(request.GetProgram(), func(language sdk.Language, program sdk.Program) error {
		compiler, ok := language.(sdk.Compiler)
		if !ok {
			return sdk.Errorf(sdk.UsageError, sdk.Position{}, "this language cannot compile a program without running it")
		}
		s.closeCompiled()
		program.Warn = s.warn
		if request.GetVetFiles() {
			program.VetFile = s.vetFile
		}
		compiled, err := compiler.Compile(ctx, program, wire.DecodeEngine(request.GetEngine()))
		if err == nil {
			s.compiled = compiled
			s.confinement.seal()
		}
		return err
	})
}

// rerun runs the compiled program.
func (s *service) rerun(ctx context.Context, request *pb.Rerun, run *runStream) (stats sdk.Stats, failure *pb.Failure, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.compiled == nil {
		return sdk.Stats{}, nil, status.Error(codes.FailedPrecondition, "no program is compiled")
	}
	defer s.attach(run)()
	env := wire.DecodeRerun(request)
	env.Input, env.Output = run, run.output()
	if whole := request.GetWholeInput(); len(whole) > 0 {
		run.input.unread = whole
		env.Input = wholeInput{run}
	}
	failure, err = recoverPanic(func() (err error) {
		stats, err = s.compiled.Run(ctx, env)
		return err
	})
	return stats, failure, err
}

// close lets the compiled program release what would outlast the process, such as a temporary file. One
// that is still running is left alone, since the process has to end.
func (s *service) close() {
	if s.mutex.TryLock() {
		defer s.mutex.Unlock()
		s.closeCompiled()
	}
}

func (s *service) closeCompiled() {
	if s.compiled != nil {
		s.compiled.Close()
		s.compiled = nil
	}
}
