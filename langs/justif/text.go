package justif

import (
	"context"
	"os"
	"strings"

	"github.com/esorun/esorun/langs/justif/internal/syntax"
	"github.com/esorun/esorun/opp"
	"github.com/esorun/esorun/sdk"
)

// Preprocess runs OPP on the program as its options "defines" and "opp_env" say.
func Preprocess(ctx context.Context, program sdk.Program) (*opp.Result, error) {
	return opp.Process(ctx, program.Source, oppOptions(program))
}

func oppOptions(program sdk.Program) opp.Options {
	options := opp.Options{Defines: program.Options[definesOption].List(), Load: program.Load, List: program.List}
	if program.Options[oppEnvOption].Bool() && !program.Sandbox {
		options.LookupEnv = os.LookupEnv
	}
	return options
}

func needsOPP(program sdk.Program) bool {
	return program.Options[oppOption].Bool() || strings.HasSuffix(strings.ToLower(program.Source.Name), "."+oppExtension)
}

// text is the code that is parsed, and the way back from it to what the user wrote.
type text struct {
	code           string
	isPreprocessed bool
	origin         func(offset int) (sdk.Position, []sdk.Diagnostic)
	source         func(offset int) (sdk.Source, int)
	macroUses      func() []opp.Use // nil without OPP
}

func textOf(ctx context.Context, program sdk.Program) (text, error) {
	if !needsOPP(program) {
		return plainText(program.Source), nil
	}
	result, err := Preprocess(ctx, program)
	if err != nil {
		return text{}, err
	}
	return preprocessedText(result), nil
}

func plainText(source sdk.Source) text {
	origin := func(offset int) (sdk.Position, []sdk.Diagnostic) { return source.Position(offset), nil }
	return text{code: source.Text, origin: origin, source: func(offset int) (sdk.Source, int) { return source, offset }}
}

func preprocessedText(result *opp.Result) text {
	return text{code: result.Text, isPreprocessed: true, origin: result.Origin, source: result.Locate, macroUses: result.Uses}
}

func (t text) parse() (*syntax.Program, error) {
	parsed, problems := syntax.Parse(t.code)
	if problems != nil {
		return nil, t.failure(problems)
	}
	return parsed, nil
}

// Locate and Origin make a text a [builder.SourceMap].
func (t text) Locate(offset int) (sdk.Source, int) { return t.source(offset) }

func (t text) Origin(offset int) (sdk.Position, []sdk.Diagnostic) { return t.origin(offset) }

// failure returns the error for the problems of a parse. The first decides its kind.
func (t text) failure(problems []syntax.Problem) *sdk.Error {
	failure := &sdk.Error{Kind: sdk.SyntaxError, Unfinished: problems[0].IsOpen}
	if problems[0].IsLimit {
		failure.Kind = sdk.LimitReached
	}
	for _, problem := range problems {
		failure.WithNotes(t.diagnose(sdk.SeverityError, problem)...)
	}
	return failure
}

func (t text) diagnose(severity sdk.Severity, problem syntax.Problem) []sdk.Diagnostic {
	if rest := t.code[problem.At:]; strings.HasPrefix(rest, "#") {
		problem.Hint = hintForHash(rest, t.isPreprocessed)
	}
	at, notes := t.origin(int(problem.At))
	return append([]sdk.Diagnostic{{Severity: severity, Position: at, Message: problem.Message, Hint: problem.Hint}}, notes...)
}
