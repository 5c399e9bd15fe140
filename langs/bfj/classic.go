package bfj

import (
	"context"
	"strings"

	"github.com/esorun/esorun/langs/bfj/internal/compile"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

const (
	cellBitsOption = "cell_bits"
	commandsOption = "commands"
)

// Classic is Brainfuck, as an [sdk.Language], an [sdk.Compiler], an [sdk.Disassembler], an [sdk.Interactive]
// and an [sdk.Tracer].
type Classic struct{}

// Describe returns Brainfuck's name, extensions and options.
func (Classic) Describe() sdk.Descriptor {
	return sdk.Descriptor{
		Name:       "bf",
		Summary:    "Brainfuck, by Urban Müller",
		Extensions: []string{"b", sharedExtension},
		ASCIIOnly:  true,
		Options: []sdk.Option{
			{Name: cellBitsOption, Default: sdk.Int(8), Choices: []string{"8", "16", "32"}, Help: "the width of a cell, at which it wraps"},
			describeEOF(),
			{Name: commandsOption, Default: sdk.List(), Help: "eight other spellings for > < + - . , [ ], in that order"},
		},
	}
}

// Check checks the brackets.
func (c Classic) Check(_ context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	return nil, check(c, program)
}

// Run runs the program. Brainfuck cannot read arguments, so it ignores all but those meant as options.
func (c Classic) Run(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	return run(ctx, c, program, env)
}

// Compile compiles the program for any number of runs.
func (c Classic) Compile(ctx context.Context, program sdk.Program, choice sdk.Engine) (sdk.Compiled, error) {
	return compiler{dialect: c}.Compile(ctx, program, choice)
}

// Disassemble lists the program's IR.
func (c Classic) Disassemble(ctx context.Context, program sdk.Program, optimised bool) (string, error) {
	return disassemble(ctx, c, program, optimised)
}

func (c Classic) configure(program sdk.Program, args []string) (syntax.Grammar, compile.Options, error) {
	for _, argument := range args {
		if err := c.refuseOption(argument); err != nil {
			return syntax.Grammar{}, compile.Options{}, err
		}
	}
	program, err := c.Describe().Complete(program)
	if err != nil {
		return syntax.Grammar{}, compile.Options{}, err
	}
	spellings, err := syntax.NewSpellings(program.Options[commandsOption].List())
	if err != nil {
		err = sdk.Errorf(sdk.UsageError, sdk.Position{}, "bad value for %s: %w", commandsOption, err).
			WithHint("it lists the spellings of > < + - . , [ ], in that order")
	}
	return syntax.Grammar{Dialect: syntax.Classic, Spellings: spellings}, compile.Options{
		Memory: simplify.Memory{Bits: int(program.Options[cellBitsOption].Int())},
		AtEnd:  endRules[program.Options[eofOption].Text()],
	}, err
}

// refuseOption fails for an argument that was meant to set an option, which would silently be lost.
func (c Classic) refuseOption(argument string) error {
	key, _, isAssignment := strings.Cut(argument, "=")
	if !isAssignment {
		return nil
	}
	if _, err := c.Describe().Option(key); err == nil {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "the argument %q sets no option in classic Brainfuck", argument).
			WithHint("write -o " + argument + "; --lang bfj chooses BrainFuckJ, which takes such arguments")
	}
	if _, err := (Language{}).Describe().Option(key); err == nil {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "the argument %q is for BrainFuckJ, and this runs as classic Brainfuck", argument).
			WithHint("--lang bfj chooses BrainFuckJ; an option of Brainfuck follows -o")
	}
	return nil
}
