// Package intj implements INTJ, lumiknit's stack language of which every JSON and JSON5 document is a
// program, with a standard library of our own. docs/intj.md is the manual.
package intj

import (
	"context"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/session"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

const printStackOption = "print_stack"

// Language is INTJ, as an [sdk.Language], an [sdk.Disassembler], an [sdk.Interactive] and an [sdk.Tracer].
type Language struct{}

// Describe returns INTJ's name, extension and options.
func (Language) Describe() sdk.Descriptor {
	return sdk.Descriptor{
		Name:       "intj",
		Summary:    "Intelligent JSON, by lumiknit",
		Extensions: []string{"intj"},
		Options: []sdk.Option{
			{Name: printStackOption, Default: sdk.Bool(false), Help: "print the stack as JSON when the program ends, the top first"},
			{Name: world.AllowRead, Default: sdk.Bool(false), Permission: true, Help: "let read_file and file_exists see files"},
			{Name: world.AllowEnv, Default: sdk.Bool(false), Permission: true, Help: "let getenv see environment variables"},
			{Name: world.AllowNet, Default: sdk.List(), Permission: true, Help: "the hosts that fetch may reach, each HOST or HOST:PORT"},
		},
	}
}

// Check compiles the program with its imports, and warns of unknown names and of escapes that do nothing.
func (l Language) Check(ctx context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	program, err := l.Describe().Complete(program)
	if err != nil {
		return nil, err
	}
	return session.New(session.Config{Program: program, Mode: compile.Plain}).Check(ctx, program.Source)
}

// Run runs the program. One that calls exit with a code other than 0 gives an error of kind [sdk.Exited].
func (l Language) Run(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	config, permissions, err := l.configure(program, env)
	if err != nil {
		return sdk.Stats{}, err
	}
	s := session.New(config)
	err = s.Run(ctx, world.NewSystem(ctx, env, permissions), program.Source)
	return s.Stats(), session.UnlessCleanExit(err)
}

func (l Language) configure(program sdk.Program, env sdk.Env) (session.Config, world.Permissions, error) {
	program, err := l.Describe().Complete(program)
	return session.Config{Program: program, Env: env, PrintStack: program.Options[printStackOption].Bool()}, world.Permissions{
		Read:    program.Options[world.AllowRead].Bool(),
		Env:     program.Options[world.AllowEnv].Bool(),
		Hosts:   program.Options[world.AllowNet].List(),
		Sandbox: program.Sandbox,
		VetFile: program.VetFile,
	}, err
}

// Disassemble lists the bytecode of the program and its imports.
func (Language) Disassemble(ctx context.Context, program sdk.Program, optimised bool) (string, error) {
	config := session.Config{Program: program, Mode: compile.Plain}
	if optimised {
		config.Mode = compile.Optimised
	}
	return session.New(config).Listing(ctx, program.Source)
}
