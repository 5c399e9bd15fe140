// Package justif implements Justif & Recursion, Gerson Kurz's language of nothing but IF and
// recursion, with its preprocessor OPP. docs/justif.md is the manual.
package justif

import (
	"context"

	"github.com/esorun/esorun/langs/justif/internal/lint"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

const (
	oppOption     = "opp"
	definesOption = "defines"
	oppEnvOption  = "opp_env"

	oppExtension = "opp.justif"
)

// Language is JUSTIF, as an [sdk.Language], an [sdk.Compiler], an [sdk.Disassembler], an [sdk.Interactive]
// and an [sdk.Tracer].
type Language struct{}

// Describe returns JUSTIF's name, extensions and options.
func (Language) Describe() sdk.Descriptor {
	return sdk.Descriptor{
		Name:       "justif",
		Summary:    "Justif & Recursion, by Gerson Kurz",
		Extensions: []string{"justif", oppExtension},
		Options: []sdk.Option{
			{Name: oppOption, Default: sdk.Bool(false), Help: "run OPP first, also if the file is not named *." + oppExtension},
			{Name: definesOption, Default: sdk.List(), Help: "macros for when OPP runs, each NAME or NAME=VALUE"},
			{Name: oppEnvOption, Default: sdk.Bool(false), Permission: true, Help: "count environment variables as defined in OPP conditions"},
		},
	}
}

// Check parses the program and warns of likely slips.
func (Language) Check(ctx context.Context, program sdk.Program) ([]sdk.Diagnostic, error) {
	parsed, text, err := parse(ctx, program)
	if err != nil {
		return nil, err
	}
	var warnings []sdk.Diagnostic
	for _, problem := range lint.Check(parsed) {
		warnings = append(warnings, text.diagnose(sdk.SeverityWarning, problem)...)
	}
	return warnings, nil
}

// Run runs the program. JUSTIF cannot read arguments, so it ignores them.
func (l Language) Run(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Stats, error) {
	return sdk.CompileAndRun(ctx, l, program, env)
}

// Compile preprocesses and compiles the program, for any number of runs.
func (l Language) Compile(ctx context.Context, program sdk.Program, choice sdk.Engine) (sdk.Compiled, error) {
	return l.built().Compile(ctx, program, choice)
}

// Disassemble lists the program's IR, with the line and column of each instruction in the text
// after OPP.
func (l Language) Disassemble(ctx context.Context, program sdk.Program, optimised bool) (string, error) {
	return l.built().Disassemble(ctx, program, optimised)
}

func parse(ctx context.Context, program sdk.Program) (*syntax.Program, text, error) {
	program, err := Language{}.Describe().Complete(program)
	if err != nil {
		return nil, text{}, err
	}
	text, err := textOf(ctx, program)
	if err != nil {
		return nil, text, err
	}
	parsed, err := text.parse()
	return parsed, text, err
}
