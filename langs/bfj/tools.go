package bfj

import (
	"context"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strconv"

	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/bfj/internal/compile"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// Prepare compiles the program for stepping. Each command is a step.
func (l Language) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	return prepare(ctx, l, program, env)
}

// Prepare compiles the program for stepping. Each command is a step.
func (c Classic) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	return prepare(ctx, c, program, env)
}

func prepare(ctx context.Context, d dialect, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	source := program.Source
	u, err := load(d, program, env.Args)
	if err != nil {
		return nil, err
	}
	if err := engine.CheckSteppable(source.Name, source.Text); err != nil {
		return nil, err
	}
	code, inspector := compile.Stepped(u.text, u.options)
	instruction := func(pos ir.Pos) sdk.Instruction {
		return sdk.Instruction{Source: source, Offset: int(pos), Text: u.text.Spellings.Of(u.text.CommandAt(int32(pos)))}
	}
	stepped, err := engine.NewTraceable(ctx, engine.Subject{Program: code, Inspector: inspector, Locate: engine.OffsetsIn(source), Instruction: instruction}, env)
	if err != nil {
		return nil, err
	}
	t := traceable{Traceable: stepped, ownInput: u.text.OwnInput()}
	for site := range stepped.Sites() {
		if u.text.CommandAt(int32(site)) == '#' {
			t.dumps = append(t.dumps, site)
		}
	}
	return t, nil
}

type traceable struct {
	sdk.Traceable
	ownInput string
	dumps    []sdk.Site
}

func (t traceable) NewRun(input io.Reader, output io.Writer) (sdk.TracedRun, error) {
	return t.Traceable.NewRun(withOwnInput(t.ownInput, input), output)
}

// Breakpoints tells the debugger to stop before each dump.
func (t traceable) Breakpoints() iter.Seq[sdk.Site] { return slices.Values(t.dumps) }

// OpenSession starts the command mode. Each entry starts on cleared cells, unless keep_memory is set.
func (l Language) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	s, err := openSession(l, program, env)
	if err != nil {
		return nil, err
	}
	s.greeting = sdk.Greeting{Banner: banner(s.options), Prompt: "=> ", Farewell: "BrainFuckJ terminated."}
	return s, nil
}

func banner(options compile.Options) string {
	modeNames := map[compile.Mode]string{}
	for name, mode := range modes {
		modeNames[mode] = name
	}
	depth := strconv.FormatInt(options.MaxCalls, 10)
	if options.MaxCalls < 0 {
		depth = "unlimited"
	}
	return fmt.Sprintf(`BrainFuckJ's command mode, with these settings:
  memory size: %d
  stack depth: %s
  input mode: %s
  output mode: %s
  keep memory: %t
":help" lists the commands, and "exit" leaves.`, options.Ring, depth, modeNames[options.Input], modeNames[options.Output], options.KeepsCells)
}

// OpenSession starts a REPL, whose entries share the tape and the pointer.
func (c Classic) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	s, err := openSession(c, program, env)
	if err != nil {
		return nil, err
	}
	return s, nil
}

type session struct {
	*engine.Session[compile.Inspector]
	dialect  dialect
	program  sdk.Program // without a source
	args     []string
	options  compile.Options
	greeting sdk.Greeting
}

func openSession(d dialect, program sdk.Program, env sdk.Env) (session, error) {
	u, err := load(d, program, env.Args)
	if err != nil {
		return session{}, err
	}
	empty, inspector := compile.Entry(syntax.Scanner{}, u.options)
	program.Options = maps.Clone(program.Options)
	return session{Session: engine.NewSession(empty, inspector, env), dialect: d, program: program, args: slices.Clone(env.Args), options: u.options}, nil
}

func (s session) Greeting() sdk.Greeting { return s.greeting }

func (s session) Enter(ctx context.Context, entry sdk.Source, input io.Reader, output io.Writer) error {
	s.program.Source = entry
	u, err := load(s.dialect, s.program, s.args)
	if err != nil {
		return err
	}
	code, inspector := compile.Entry(u.text, u.options)
	return s.Run(ctx, code, inspector, engine.OffsetsIn(entry), withOwnInput(u.text.OwnInput(), input), output)
}
