// Package just implements JUST ("JUST uses simple Tools"), satdarn's stack language of 32-bit
// integers. docs/just.md is the manual.
package just

import (
	"context"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/just/internal/compile"
	"github.com/esorun/esorun/langs/just/internal/lint"
	"github.com/esorun/esorun/langs/just/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

const (
	dialectOption   = "dialect"
	specDialect     = "spec"
	originalDialect = "original"
)

// Language is JUST, as an [sdk.Language], an [sdk.Compiler], an [sdk.Disassembler], an [sdk.Interactive]
// and an [sdk.Tracer].
type Language struct{}

// Describe returns JUST's name, extension and option.
func (Language) Describe() sdk.Descriptor {
	return sdk.Descriptor{
		Name:       "just",
		Summary:    "JUST uses simple Tools, by satdarn",
		Extensions: []string{"just"},
		Options: []sdk.Option{{
			Name: dialectOption, Default: sdk.Text(specDialect), Choices: []string{specDialect, originalDialect},
			Help: "follow the manual, or the author's interpreter, where OUT and a '$' condition do not pop",
		}},
	}
}

// Check reports every error of the program, or else warns of likely slips.
func (Language) Check(_ context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	parsed, options, err := parse(program)
	if err != nil {
		return nil, err
	}
	return lint.Check(parsed, options.Original).Diagnostics(program.Source, sdk.SeverityWarning), nil
}

// Run runs the program with its arguments on the stack.
func (l Language) Run(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	return l.built().Run(ctx, program, env)
}

// Compile compiles the program for any number of runs, each with arguments of its own.
func (l Language) Compile(ctx context.Context, program sdk.Program, choice sdk.Engine) (sdk.Compiled, error) {
	return l.built().Compile(ctx, program, choice)
}

// Disassemble lists the program's IR.
func (l Language) Disassemble(ctx context.Context, program sdk.Program, optimised bool) (string, error) {
	return l.built().Disassemble(ctx, program, optimised)
}

// Prepare compiles the program for stepping. Each line is a step, unless it only marks a place.
func (l Language) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	return l.built().Prepare(ctx, program, env)
}

func (l Language) built() builder.Language {
	return builder.Language{Descriptor: l.Describe(), Build: build}
}

func build(_ context.Context, b *builder.Builder, program sdk.Program) error {
	parsed, options, err := parse(program)
	if err != nil {
		return err
	}
	prestack := prestackOf(parsed, options, program.Source)
	arguments := builder.Arguments{Parse: prestack.arguments, Count: prestack.count}
	compile.Build(b, compile.Unit{Program: parsed, Options: options, Text: program.Source.Text, Arguments: arguments})
	return nil
}

func optionsOf(program sdk.Program) (compile.Options, error) {
	program, err := Language{}.Describe().Complete(program)
	return compile.Options{Original: program.Options[dialectOption].Text() == originalDialect}, err
}

func parse(program sdk.Program) (*syntax.Program, compile.Options, error) {
	options, err := optionsOf(program)
	if err != nil {
		return nil, compile.Options{}, err
	}
	parsed, problems := syntax.Parse(program.Source.Text)
	if problems.Any() {
		err = &sdk.Error{Kind: sdk.SyntaxError, Diagnostics: problems.Diagnostics(program.Source, sdk.SeverityError)}
	}
	return parsed, options, err
}
