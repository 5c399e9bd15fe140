// Package bfj implements MegumiKasuga's BrainFuckJ as [Language], and Urban Müller's Brainfuck, which it
// extends, as [Classic]. docs/bfj.md and docs/bf.md are the manuals.
package bfj

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/compile"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

const (
	memSizeOption    = "mem_size"
	stackDepthOption = "max_stack_depth"
	inputModeOption  = "input_mode"
	outputModeOption = "output_mode"
	keepMemoryOption = "keep_memory"

	// sharedExtension is used for both languages.
	sharedExtension = "bf"
)

var modes = map[string]compile.Mode{"CHAR": compile.Char, "NUMBER": compile.Number, "RAW": compile.Raw}

// Language is BrainFuckJ, as an [sdk.Language] with every optional interface of package sdk.
type Language struct{}

// Describe returns BrainFuckJ's name, extensions and options.
func (Language) Describe() sdk.Descriptor {
	modeNames := []string{"CHAR", "NUMBER", "RAW"}
	return sdk.Descriptor{
		Name:       "bfj",
		Summary:    "BrainFuckJ, by MegumiKasuga",
		Extensions: []string{"bfj", sharedExtension},
		ASCIIOnly:  true,
		Options: []sdk.Option{
			{
				Name: memSizeOption, Aliases: []string{"mem"}, Default: sdk.Int(256), Range: &sdk.Range{Min: 1, Max: 256},
				Help: "the number of cells, after which the pointer wraps",
			},
			{
				Name: stackDepthOption, Aliases: []string{"stack"}, Default: sdk.Int(32), Range: &sdk.Range{Min: math.MinInt64, Max: 65535},
				Help: "how many calls may be in progress; if negative, only max_memory bounds them",
			},
			{
				Name: inputModeOption, Default: sdk.Text("CHAR"), Choices: modeNames,
				Help: "',' reads a line with a character or a number, a line with a number, or a byte",
			},
			{
				Name: outputModeOption, Default: sdk.Text("CHAR"), Choices: modeNames,
				Help: "'.' writes a character in UTF-8, a line with a number, or a byte",
			},
			describeEOF(),
			{Name: keepMemoryOption, Default: sdk.Bool(false), Help: "in the REPL, keep the cells and the pointer from one entry to the next"},
		},
	}
}

// Recognise claims a .bf file that has only BrainFuckJ's kind of comments, and would mean something
// else as classic Brainfuck.
func (Language) Recognise(source sdk.Source) bool {
	return syntax.FindEvidence(source.Text).Symbol != 0
}

// ExplainRecognition says why [Language.Recognise] has claimed a source.
func (Language) ExplainRecognition(source sdk.Source) string {
	evidence := syntax.FindEvidence(source.Text)
	if evidence.InComment {
		return fmt.Sprintf("the comment on line %d has the command '%c' (-l bf -o hash=comment runs it as Brainfuck)", evidence.Line, evidence.Symbol)
	}
	return fmt.Sprintf("line %d has '%c', which Brainfuck lacks", evidence.Line, evidence.Symbol)
}

// Check checks the brackets and the number of marks.
func (l Language) Check(_ context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	return nil, check(l, program)
}

// Run runs the program. As with the author's Java tool, each argument is KEY=VALUE and sets an option.
func (l Language) Run(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	return built(l).Run(ctx, program, env)
}

// Compile compiles the program for any number of runs. One that has arguments compiles it again, since they set options.
func (l Language) Compile(ctx context.Context, program sdk.Program, choice sdk.Engine) (sdk.Compiled, error) {
	return built(l).Compile(ctx, program, choice)
}

// Disassemble lists the program's IR.
func (l Language) Disassemble(ctx context.Context, program sdk.Program, optimised bool) (string, error) {
	return built(l).Disassemble(ctx, program, optimised)
}

func (l Language) build(_ context.Context, b *builder.Builder, program sdk.Program) error {
	return describe(b, l, program, b.Args())
}

func (l Language) configure(program sdk.Program, args []string) (syntax.Grammar, compile.Options, error) {
	program, err := l.Describe().Complete(program)
	for i := 0; err == nil && i < len(args); i++ {
		err = l.setOption(program.Options, args[i])
	}
	options := program.Options
	return syntax.Grammar{Dialect: syntax.Extended, Hash: syntax.HashComment}, compile.Options{
		Memory:   simplify.Memory{Bits: 8, Ring: int32(options[memSizeOption].Int())},
		MaxCalls: options[stackDepthOption].Int(),
		Input:    modes[options[inputModeOption].Text()],
		Output:   modes[options[outputModeOption].Text()],
		AtEnd:    endRules[options[eofOption].Text()],

		IsExtended: true,
		KeepsCells: options[keepMemoryOption].Bool(),
	}, err
}

func (l Language) setOption(options map[string]sdk.Value, argument string) error {
	key, text, isAssignment := strings.Cut(argument, "=")
	if !isAssignment {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "the argument %q is not KEY=VALUE", argument).
			WithHint("the arguments of a BrainFuckJ program set its options, as in mem=128")
	}
	option, err := l.Describe().Option(key)
	if err != nil {
		return err
	}
	if options[option.Name], err = option.Parse(text); err != nil {
		return sdk.Errorf(sdk.UsageError, sdk.Position{}, "bad value %q for %s: %w", text, key, err)
	}
	return nil
}
