package bfj

import (
	"context"
	"maps"
	"slices"

	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/langs/bfj/internal/compile"
	"github.com/esorun/esorun/sdk"
)

// compiler is an [sdk.Compiler] for the runs with certain arguments. BrainFuckJ's arguments set options, and
// those decide the code.
type compiler struct {
	dialect dialect
	args    []string
}

func run(ctx context.Context, d dialect, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	return sdk.CompileAndRun(ctx, compiler{dialect: d, args: env.Args}, program, env)
}

func (c compiler) Compile(ctx context.Context, program sdk.Program, choice sdk.Engine) (sdk.Compiled, error) {
	u, err := load(c.dialect, program, c.args)
	if err != nil {
		return nil, err
	}
	built, err := engine.Compile(ctx, compile.Program(u.text, u.options), choice, engine.OffsetsIn(program.Source))
	if err != nil {
		return nil, err
	}
	program.Options = maps.Clone(program.Options)
	return compiled{Compiled: built, compiler: c, program: program, engine: choice, ownInput: u.text.OwnInput()}, nil
}

// compiled is an [sdk.Compiled]. A run whose arguments change an option compiles the program again, for itself.
type compiled struct {
	*engine.Compiled
	compiler
	program  sdk.Program
	engine   sdk.Engine
	ownInput string
}

func (c compiled) Run(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
	if c.suits(env.Args) {
		env.Input = withOwnInput(c.ownInput, env.Input)
		return c.Compiled.Run(ctx, env)
	}
	env.Engine = c.engine
	return c.WhileOpen(func() (sdk.Stats, error) { return run(ctx, c.dialect, c.program, env) })
}

// suits reports whether the code is what these arguments ask for.
func (c compiled) suits(args []string) bool {
	if slices.Equal(args, c.args) {
		return true
	}
	_, own, _ := c.dialect.configure(c.program, c.args) // It has passed once.
	_, wanted, err := c.dialect.configure(c.program, args)
	return err == nil && wanted == own
}
