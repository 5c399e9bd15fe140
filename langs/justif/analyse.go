package justif

import (
	"context"

	"github.com/esorun/esorun/langs/justif/internal/syntax"
	"github.com/esorun/esorun/opp"
	"github.com/esorun/esorun/sdk"
)

// Analyse tells an editor of the signs, cells and indexes, and of OPP's macros and includes where OPP runs.
func (l Language) Analyse(ctx context.Context, program sdk.Program) (sdk.Analysis, error) {
	program, err := l.Describe().Complete(program)
	if err != nil {
		return sdk.Analysis{}, err
	}
	if !needsOPP(program) {
		return syntax.Analyse(program.Source.Text), nil
	}
	return opp.Analyse(ctx, program.Source, oppOptions(program), syntax.Analyse)
}
