package justif

import (
	"context"
	"os"
	"strings"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
	"github.com/esorun/esorun/opp"
	"github.com/esorun/esorun/sdk"
)

// Preprocess runs OPP on the program as its options "defines" and "opp_env" say.
func Preprocess(ctx context.Context, program sdk.Program) (*opp.Result, error) {
	options := opp.Options{Defines: program.Options[definesOption].List(), Load: program.Load}
	if program.Options[oppEnvOption].Bool() && !program.Sandbox {
		options.LookupEnv = os.LookupEnv
	}
	return opp.Process(ctx, program.Source, options)
}

// text is the code that is parsed, and the way back from it to what the user wrote.
type text struct {
	code           string
	isPreprocessed bool
	origin         func(offset int) (sdk.Position, []sdk.Diagnostic)
	source         func(offset int) (sdk.Source, int)
}

func textOf(ctx context.Context, program sdk.Program) (text, error) {
	source := program.Source
	if !program.Options[oppOption].Bool() && !strings.HasSuffix(strings.ToLower(source.Name), "."+oppExtension) {
		origin := func(offset int) (sdk.Position, []sdk.Diagnostic) { return source.Position(offset), nil }
		return text{code: source.Text, origin: origin, source: func(offset int) (sdk.Source, int) { return source, offset }}, nil
	}
	result, err := Preprocess(ctx, program)
	if err != nil {
		return text{}, err
	}
	return text{code: result.Text, isPreprocessed: true, origin: result.Origin, source: result.Locate}, nil
}

func (t text) locate(pos ir.Pos) (sdk.Position, []sdk.Diagnostic) { return t.origin(int(pos)) }

func (t text) diagnose(severity sdk.Severity, problem syntax.Problem) []sdk.Diagnostic {
	if rest := t.code[problem.At:]; strings.HasPrefix(rest, "#") {
		problem.Hint = hintForHash(rest, t.isPreprocessed)
	}
	at, notes := t.origin(int(problem.At))
	return append([]sdk.Diagnostic{{Severity: severity, Position: at, Message: problem.Message, Hint: problem.Hint}}, notes...)
}
