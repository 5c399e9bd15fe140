// Package engine runs IR programs for the languages that are integer machines.
//
// The packages below it are in the order of the pipeline: ir defines the program, opt improves it,
// machine holds the state of a run, and vm and native are the two back ends that drive a machine.
package engine

import (
	"context"
	"errors"
	"time"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/engine/native"
	"github.com/esorun/esorun/internal/engine/opt"
	"github.com/esorun/esorun/internal/engine/vm"
	"github.com/esorun/esorun/internal/system/console"
	"github.com/esorun/esorun/sdk"
)

// Locator tells where in the user's text a position lies, with any notes on how it came there.
type Locator func(ir.Pos) (sdk.Position, []sdk.Diagnostic)

// OffsetsIn returns the locator for positions that are byte offsets in a source.
func OffsetsIn(source sdk.Source) Locator {
	return func(pos ir.Pos) (sdk.Position, []sdk.Diagnostic) { return source.Position(int(pos)), nil }
}

// Run optimises a program, in place, and runs it. Its error is an [*sdk.Error].
func Run(ctx context.Context, program *ir.Program, env sdk.Env, locate Locator) (sdk.Stats, error) {
	if err := optimise(ctx, program); err != nil {
		return sdk.Stats{}, err
	}
	executable, err := backEnd(program, env.Engine, native.Load)
	if err != nil {
		return sdk.Stats{}, err
	}
	defer executable.Close()

	return execute(machine.New(ctx, program, env), executable, env.Limits, locate)
}

func execute(m *machine.Machine, executable executable, limits sdk.Limits, locate Locator) (sdk.Stats, error) {
	began := time.Now()
	err := executable.Run(m)
	if flushErr := m.Console().Flush(); err == nil {
		err = flushErr
	}
	stats := sdk.Stats{Steps: m.Steps(), RunTime: time.Since(began), PeakMemory: m.PeakMemory()}
	if err != nil {
		var calls []sdk.Diagnostic
		if failure, ok := errors.AsType[*machine.Failure](err); ok {
			calls = callNotes(callsInProgress(m, executable, failure.Pos), locate)
			failure.Pos, _ = m.Program.Resolve(failure.Pos)
		}
		return stats, explain(err, limits, locate).WithNotes(calls...)
	}
	return stats, nil
}

// TimeCompilation counts as compile time all since a language began that was not the run. The language
// defers it, so that its front end is included.
func TimeCompilation(stats *sdk.Stats, began time.Time) {
	stats.CompileTime = time.Since(began) - stats.RunTime
}

func optimise(ctx context.Context, program *ir.Program) error {
	if err := opt.Optimise(ctx, program); err != nil {
		return sdk.Errorf(sdk.Stopped, sdk.Position{}, "stopped: %w", err)
	}
	opt.Finish(program)
	return nil
}

// executable is a program as one of the back ends has prepared it.
type executable interface {
	Run(*machine.Machine) error
	CallSite(returnAddress int64) ir.Pos
	Close()
}

func backEnd(program *ir.Program, choice sdk.Engine, load func(*ir.Program) (*native.Executable, error)) (executable, error) {
	if choice != sdk.EnginePortable {
		code, err := load(program)
		if err == nil {
			return code, nil
		}
		if choice == sdk.EngineNative {
			return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the native engine is not available: %w", err).
				WithHint("use --engine auto or --engine portable")
		}
	}
	return &vm.Executable{}, nil
}

// explain puts a machine's error in the user's terms.
func explain(err error, limits sdk.Limits, locate Locator) *sdk.Error {
	var at sdk.Position
	var notes []sdk.Diagnostic
	var hint string
	if failure, ok := errors.AsType[*machine.Failure](err); ok {
		at, notes = locate(failure.Pos)
		err, hint = failure.Err, failure.Hint
	}
	var explained *sdk.Error
	switch {
	case errors.Is(err, machine.ErrSteps):
		explained = limits.StepsError(at)
	case errors.Is(err, machine.ErrMemory):
		explained = limits.MemoryError(at)
	case errors.Is(err, console.ErrOutputLimit):
		explained = limits.OutputError(at)
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		explained = sdk.Errorf(sdk.Stopped, at, "stopped: %w", err)
	default:
		explained = sdk.Errorf(sdk.RuntimeError, at, "%w", err)
	}
	return explained.WithHint(hint).WithNotes(notes...)
}
