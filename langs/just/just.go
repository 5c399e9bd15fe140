// Package just implements JUST ("JUST uses simple Tools"), satdarn's stack language of 32-bit
// integers. docs/just.md is the manual.
package just

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/esorun/esorun/internal/engine"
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

// Language is JUST, as an [sdk.Language], an [sdk.Disassembler], an [sdk.Interactive] and an [sdk.Tracer].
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
func (Language) Run(ctx context.Context, program sdk.Program, env sdk.Env) (stats sdk.Stats, err error) {
	defer engine.TimeCompilation(&stats, time.Now())
	parsed, options, err := parseForRun(program, env.Args)
	if err != nil {
		return sdk.Stats{}, err
	}
	return engine.Run(ctx, compile.Program(parsed, options), env, engine.OffsetsIn(program.Source))
}

// Disassemble lists the program's IR, as it is for as many arguments as @PRESTACK asks for.
func (Language) Disassemble(ctx context.Context, program sdk.Program, optimised bool) (string, error) {
	parsed, options, err := parse(program)
	if err != nil {
		return "", err
	}
	if parsed.Prestack != nil {
		options.Stack = make([]int64, min(parsed.Prestack.Operands[0].Number, 1<<16))
	}
	return engine.Listing(ctx, compile.Program(parsed, options), optimised, program.Source.Text)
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

func parseForRun(program sdk.Program, args []string) (*syntax.Program, compile.Options, error) {
	parsed, options, err := parse(program)
	if err == nil {
		options.Stack, err = parseArguments(args)
	}
	if err == nil {
		err = checkPrestack(parsed, options, program.Source)
	}
	return parsed, options, err
}

func parseArguments(args []string) ([]int64, error) {
	numbers := make([]int64, len(args))
	for i, arg := range args {
		var err error
		if numbers[i], err = strconv.ParseInt(arg, 10, 32); err != nil {
			return nil, sdk.Errorf(sdk.UsageError, sdk.Position{}, "argument %d is %s, which is no 32-bit integer", i+1, syntax.Quote(arg))
		}
	}
	return numbers, nil
}

func checkPrestack(parsed *syntax.Program, options compile.Options, source sdk.Source) error {
	if parsed.Prestack == nil || options.Original {
		return nil
	}
	wanted := parsed.Prestack.Operands[0]
	if int(wanted.Number) == len(options.Stack) {
		return nil
	}
	arguments := fmt.Sprintf("%d arguments", wanted.Number)
	if wanted.Number == 1 {
		arguments = "1 argument"
	}
	return sdk.Errorf(sdk.UsageError, source.Position(int(wanted.At)), "the program takes %s, but got %d", arguments, len(options.Stack))
}
