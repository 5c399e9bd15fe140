package builder

import (
	"context"
	"io"
	"iter"
	"maps"
	"slices"

	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/sdk"
)

// Language makes a whole language of a front end. It is an [sdk.Language], an [sdk.Compiler], an
// [sdk.Disassembler], an [sdk.Interactive] and an [sdk.Tracer].
type Language struct {
	Descriptor sdk.Descriptor

	// Build is the front end. It parses the program, whose options are complete, and describes it to b. For a
	// text that is not valid it returns an [sdk.SyntaxError], with Unfinished set if a REPL should read on.
	// A REPL starts with an entry that is empty. Several goroutines may call Build at once.
	Build func(ctx context.Context, b *Builder, program sdk.Program) error

	// Greeting is the wording of its REPL, and may be left out.
	Greeting sdk.Greeting
}

// Describe returns the Descriptor.
func (l Language) Describe() sdk.Descriptor { return l.Descriptor }

// build runs the front end for a program, or for the first entry of a REPL.
func (l Language) build(ctx context.Context, purpose Purpose, program sdk.Program, args []string) (*Builder, error) {
	program, err := l.Descriptor.Complete(program)
	if err != nil {
		return nil, err
	}
	if l.Build == nil {
		return nil, misuse("builder.Language", "Build is nil")
	}
	b := newBuilder(purpose, program.Source, args)
	return b, b.run(func() error { return l.Build(ctx, b, program) }, b.fillStack)
}

// Check builds the program, and returns what [Builder.Warn] was given.
func (l Language) Check(ctx context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	b, err := l.build(ctx, ForRun, program, nil)
	if err != nil {
		return nil, err
	}
	return b.warnings, nil
}

// Disassemble lists the program in the engine's own notation, which may change from one release to the next.
func (l Language) Disassemble(ctx context.Context, program sdk.Program, optimised bool) (string, error) {
	b, err := l.build(ctx, ForRun, program, nil)
	if err != nil {
		return "", err
	}
	return engine.Listing(ctx, b.program, optimised, b.source.text)
}

// Run compiles the program and runs it.
func (l Language) Run(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	return sdk.CompileAndRun(ctx, compiler{language: l, args: env.Args}, program, env)
}

// Compile compiles the program for any number of runs.
func (l Language) Compile(ctx context.Context, program sdk.Program, choice sdk.Engine) (sdk.Compiled, error) {
	return compiler{language: l}.Compile(ctx, program, choice)
}

// compiler is an [sdk.Compiler] for the runs with certain arguments; see [Builder.Args].
type compiler struct {
	language Language
	args     []string
}

func (c compiler) Compile(ctx context.Context, program sdk.Program, choice sdk.Engine) (result sdk.Compiled, err error) {
	err = engine.WithFallback(choice, func(choice sdk.Engine) (err error) {
		result, err = c.compileFor(ctx, program, choice)
		return err
	})
	return result, err
}

func (c compiler) compileFor(ctx context.Context, program sdk.Program, choice sdk.Engine) (sdk.Compiled, error) {
	b, err := c.language.build(ctx, ForRun, program, c.args)
	if err != nil {
		return nil, err
	}
	code, err := engine.Compile(ctx, b.program, choice, b.source.locate)
	if err != nil {
		return nil, err
	}
	code.Arguments = b.world.parseArguments
	program.Options = maps.Clone(program.Options)
	return compiled{Compiled: code, world: &b.world, language: c.language, program: program, choice: choice}, nil
}

type compiled struct {
	*engine.Compiled
	world *world

	// These build it again.
	language Language
	program  sdk.Program
	choice   sdk.Engine
}

func (c compiled) Run(ctx context.Context, env sdk.Env) (sdk.Stats, error) {
	if c.world.usesArgs && !slices.Equal(env.Args, c.world.args) {
		env.Engine = c.choice
		return c.WhileOpen(func() (sdk.Stats, error) { return c.language.Run(ctx, c.program, env) })
	}
	env.Input = c.world.withOwnInput(env.Input)
	return c.Compiled.Run(ctx, env)
}

// Prepare compiles the program for stepping. Each [Builder.Instruction] is a step.
func (l Language) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	b, err := l.build(ctx, ForDebugger, program, env.Args)
	if err != nil {
		return nil, err
	}
	arguments, err := b.world.parseArguments(env.Args)
	if err != nil {
		return nil, err
	}
	subject := engine.Subject{Program: b.program, Arguments: arguments, Inspector: inspector{b}, Locate: b.source.locate, Instruction: b.source.instruction}
	stepped, err := engine.NewTraceable(ctx, subject, env)
	if err != nil {
		return nil, err
	}
	return traceable{Traceable: stepped, built: b}, nil
}

type traceable struct {
	sdk.Traceable
	built *Builder
}

func (t traceable) NewRun(input io.Reader, output io.Writer) (sdk.TracedRun, error) {
	return t.Traceable.NewRun(t.built.world.withOwnInput(input), output)
}

// Breakpoints tells the debugger where to stop unasked.
func (t traceable) Breakpoints() iter.Seq[sdk.Site] { return slices.Values(t.built.source.breakpoints) }

func (t traceable) Labels() iter.Seq2[string, sdk.Site] { return t.built.source.labels }

func (t traceable) Routine(site sdk.Site) string { return t.built.source.routine(site) }
