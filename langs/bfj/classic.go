package bfj

import (
	"context"
	"strings"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/compile"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

const (
	cellBitsOption = "cell_bits"
	overflowOption = "overflow"
	tapeSizeOption = "tape_size"
	tapeEdgeOption = "tape_edge"
	bangOption     = "bang"
	hashOption     = "hash"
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
			{Name: cellBitsOption, Default: sdk.Int(8), Choices: []string{"8", "16", "32", "64"}, Help: "the width of a cell"},
			describeEOF(),
			oneOf(overflowOption, "what happens when a cell would leave 0 to its maximum", "wrap", "error"),
			{
				Name: tapeSizeOption, Default: sdk.Int(0), Range: &sdk.Range{Min: 0, Max: compile.MaxCells},
				Help: "the number of cells; with 0 the tape grows in both directions",
			},
			oneOf(tapeEdgeOption, "what happens when the pointer would leave a tape that has a size", "error", "wrap"),
			oneOf(inputModeOption, "',' reads a byte, or a decimal number between any whitespace", "RAW", "NUMBER"),
			oneOf(outputModeOption, "'.' writes a byte, or a line with a decimal number", "RAW", "NUMBER"),
			oneOf(bangOption, "whether the first '!' ends the code, and the text after it is read before the input", "ignore", "input"),
			oneOf(hashOption, "whether '#' starts a comment to the end of its line, or draws the tape", "ignore", "comment", "dump"),
			{Name: commandsOption, Default: sdk.List(), Help: "eight other spellings for > < + - . , [ ], in that order"},
		},
	}
}

// oneOf declares an option whose default is the first of its choices.
func oneOf(name, help string, choices ...string) sdk.Option {
	return sdk.Option{Name: name, Default: sdk.Text(choices[0]), Choices: choices, Help: help}
}

// Check checks the brackets.
func (c Classic) Check(_ context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	return nil, check(c, program)
}

// Run runs the program. Brainfuck cannot read arguments, so it ignores all but those meant as options.
func (c Classic) Run(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	return built(c).Run(ctx, program, env)
}

// Compile compiles the program for any number of runs.
func (c Classic) Compile(ctx context.Context, program sdk.Program, choice sdk.Engine) (sdk.Compiled, error) {
	return built(c).Compile(ctx, program, choice)
}

// Disassemble lists the program's IR.
func (c Classic) Disassemble(ctx context.Context, program sdk.Program, optimised bool) (string, error) {
	return built(c).Disassemble(ctx, program, optimised)
}

func (c Classic) build(_ context.Context, b *builder.Builder, program sdk.Program) error {
	b.TakeArguments(builder.Arguments{Parse: func(args []string) ([]int64, error) {
		for _, argument := range args {
			if err := c.refuseOption(argument); err != nil {
				return nil, err
			}
		}
		return nil, nil
	}})
	return describe(b, c, program, nil)
}

func (c Classic) configure(program sdk.Program, _ []string) (syntax.Grammar, compile.Options, error) {
	program, err := c.Describe().Complete(program)
	if err != nil {
		return syntax.Grammar{}, compile.Options{}, err
	}
	grammar, err := classicGrammar(program.Options)
	return grammar, classicOptions(program.Options), err
}

func classicGrammar(options map[string]sdk.Value) (syntax.Grammar, error) {
	spellings, err := syntax.NewSpellings(options[commandsOption].List())
	if err != nil {
		return syntax.Grammar{}, sdk.Errorf(sdk.UsageError, sdk.Position{}, "bad value for %s: %w", commandsOption, err).
			WithHint("it lists the spellings of > < + - . , [ ], in that order")
	}
	hashes := map[string]syntax.Hash{"ignore": syntax.HashIgnored, "comment": syntax.HashComment, "dump": syntax.HashDump}
	return syntax.Grammar{
		Dialect:    syntax.Classic,
		Spellings:  spellings,
		Hash:       hashes[options[hashOption].Text()],
		EndsAtBang: options[bangOption].Text() == "input",
	}, nil
}

func classicOptions(options map[string]sdk.Value) compile.Options {
	o := compile.Options{
		Memory:         simplify.Memory{Bits: int(options[cellBitsOption].Int())},
		Output:         modes[options[outputModeOption].Text()],
		AtEnd:          endRules[options[eofOption].Text()],
		ChecksOverflow: options[overflowOption].Text() == "error",
	}
	if options[inputModeOption].Text() == "NUMBER" {
		o.Input = compile.Word
	}
	if size := int32(options[tapeSizeOption].Int()); options[tapeEdgeOption].Text() == "wrap" {
		o.Ring = size
	} else {
		o.Edge = size
	}
	return o
}

// refuseOption fails for an argument that was meant to set an option, which would silently be lost.
func (c Classic) refuseOption(argument string) error {
	key, _, isAssignment := strings.Cut(argument, "=")
	if !isAssignment {
		return nil
	}
	// The other options are left out, since scripts that pass their names as arguments have to keep running.
	if option, err := c.Describe().Option(key); err == nil && (option.Name == cellBitsOption || option.Name == eofOption) {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "the argument %q sets no option in classic Brainfuck", argument).
			WithHint("write -o " + argument + "; --lang bfj chooses BrainFuckJ, which takes such arguments")
	}
	if _, err := (Language{}).Describe().Option(key); err == nil {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "the argument %q is for BrainFuckJ, and this runs as classic Brainfuck", argument).
			WithHint("--lang bfj chooses BrainFuckJ; an option of Brainfuck follows -o")
	}
	return nil
}
