package engine

import (
	"context"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/engine/native"
	"github.com/esorun/esorun/internal/engine/opt"
	"github.com/esorun/esorun/internal/engine/regalloc"
	"github.com/esorun/esorun/internal/engine/ssa"
	"github.com/esorun/esorun/internal/engine/vm"
	"github.com/esorun/esorun/sdk"
)

// effort is how much a program is optimised.
type effort int

const (
	// asWritten keeps variables and cells up to date at every instruction, for a REPL or a debugger.
	asWritten effort = iota
	optimised
)

// executable is a program as a back end runs it.
type executable interface {
	Run(*machine.Machine) error
	CallSite(returnAddress int64) ir.Pos
}

// code is a finished program, with its machine code unless it is for the portable VM.
type code struct {
	program *ir.Program
	native  *native.Executable
}

// forRun returns what one run needs. The VM links a program to a single machine.
func (c code) forRun() executable {
	if c.native != nil {
		return c.native
	}
	return &vm.Executable{}
}

func (c code) release() {
	if c.native != nil {
		c.native.Close()
	}
}

// build takes a program, in place, through the pipeline of the chosen back end. Its error is an [*sdk.Error].
func build(ctx context.Context, p *ir.Program, choice sdk.Engine, e effort) (code, error) {
	isNative, err := chooseNative(p, choice, native.CanLoad)
	if err != nil {
		return code{}, err
	}
	if !isNative {
		return code{program: p}, stopped(finishForVM(ctx, p, e))
	}
	target, err := finishForProcessor(ctx, p, e)
	if err != nil {
		return code{}, stopped(err)
	}
	loaded, err := native.Load(p, target)
	if err != nil {
		return code{}, sdk.Errorf(sdk.LimitReached, sdk.Position{}, "%w: %w", errNotLoaded, err).WithHint("use --engine portable")
	}
	return code{program: p, native: loaded}, nil
}

// chooseNative decides before any pass runs. [WithFallback] deals with a later refusal.
func chooseNative(p *ir.Program, choice sdk.Engine, canLoad func(*ir.Program) error) (bool, error) {
	if choice == sdk.EnginePortable {
		return false, nil
	}
	err := canLoad(p)
	if err != nil && choice == sdk.EngineNative {
		return false, sdk.Errorf(sdk.UsageError, sdk.Position{}, "the native engine is not available: %w", err).
			WithHint("use --engine auto or --engine portable")
	}
	return err == nil, nil
}

func finishForVM(ctx context.Context, p *ir.Program, e effort) error {
	pipelines := []opt.Pipeline{opt.Shared, opt.ForInterpreter}
	if e == asWritten {
		pipelines = []opt.Pipeline{opt.Layout}
	}
	if err := opt.Run(ctx, p, pipelines...); err != nil {
		return err
	}
	regalloc.PoolTemps(p)
	return nil
}

func finishForProcessor(ctx context.Context, p *ir.Program, e effort) (*native.Target, error) {
	module, target, err := toSSA(ctx, p, e)
	if err != nil {
		return nil, err
	}
	regalloc.Allocate(module, target.Registers())
	switch {
	case e == asWritten:
		p.KeepsVariables = true
		return target, nil
	case native.IsStructured:
		return target, opt.Run(ctx, p, opt.AfterAllocationStructured)
	}
	return target, opt.Run(ctx, p, opt.AfterAllocation)
}

// toSSA is the part of the pipeline for generated code that comes before register allocation.
func toSSA(ctx context.Context, p *ir.Program, e effort) (*ssa.Module, *native.Target, error) {
	if e == asWritten {
		if err := opt.Run(ctx, p, opt.Layout); err != nil {
			return nil, nil, err
		}
		return ssa.Unoptimised(p), native.NewTarget(p), nil
	}
	if err := opt.Run(ctx, p, opt.Shared, opt.ForCompiler); err != nil {
		return nil, nil, err
	}
	flow.DropUnreachable(p)
	loops := flow.EstimateDepths(p)
	flow.FreeTables(p)
	target := native.NewTarget(p)
	module := ssa.Extract(p, loops)
	return module, target, module.Optimise(ctx)
}

// stopped puts the error of a context in the user's terms.
func stopped(err error) error {
	if err == nil {
		return nil
	}
	return sdk.Errorf(sdk.Stopped, sdk.Position{}, "stopped: %w", err)
}
