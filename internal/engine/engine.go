// Package engine runs IR programs for the languages that are integer machines.
//
// The packages below it are in the order of the pipeline: ir defines the program, opt improves it,
// machine holds the state of a run, and vm and native are the two back ends that drive a machine.
package engine

import (
	"context"
	"errors"

	"github.com/esorun/esorun/internal/console"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/engine/native"
	"github.com/esorun/esorun/internal/engine/opt"
	"github.com/esorun/esorun/internal/engine/vm"
	"github.com/esorun/esorun/sdk"
)

// Locator tells where in the user's text a position lies, with any notes on how it came there.
type Locator func(ir.Pos) (sdk.Position, []sdk.Diagnostic)

// Run optimises a program, in place, and runs it. Its error is an [*sdk.Error].
func Run(ctx context.Context, program *ir.Program, env sdk.Env, locate Locator) (sdk.Stats, error) {
	if err := optimise(ctx, program); err != nil {
		return sdk.Stats{}, err
	}
	run, release, err := backEnd(program, env.Engine, native.Load)
	if err != nil {
		return sdk.Stats{}, err
	}
	defer release()

	m := machine.New(ctx, program, env)
	err = run(m)
	if flushErr := m.Flush(); err == nil {
		err = flushErr
	}
	stats := sdk.Stats{Steps: m.Steps()}
	if err != nil {
		return stats, explain(err, env.Limits, locate)
	}
	return stats, nil
}

func optimise(ctx context.Context, program *ir.Program) error {
	if err := opt.Optimise(ctx, program); err != nil {
		return sdk.Errorf(sdk.Stopped, sdk.Position{}, "stopped: %w", err)
	}
	opt.Finish(program)
	return nil
}

func backEnd(program *ir.Program, choice sdk.Engine, load func(*ir.Program) (*native.Executable, error)) (run func(*machine.Machine) error, release func(), err error) {
	if choice != sdk.EnginePortable {
		executable, err := load(program)
		if err == nil {
			return executable.Run, executable.Close, nil
		}
		if choice == sdk.EngineNative {
			return nil, nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the native engine is not available: %w", err).
				WithHint("use --engine auto or --engine portable")
		}
	}
	return vm.Run, func() {}, nil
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
