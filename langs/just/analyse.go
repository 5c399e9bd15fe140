package just

import (
	"context"

	"github.com/esorun/esorun/langs/just/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// Analyse tells an editor of the instructions, variables, labels and macros. The comment above a definition,
// or after it, is its help.
func (l Language) Analyse(_ context.Context, program sdk.Program) (sdk.Analysis, error) {
	program, err := l.Describe().Complete(program)
	if err != nil {
		return sdk.Analysis{}, err
	}
	return syntax.Analyse(program.Source.Text, program.Options[dialectOption].Text() == originalDialect), nil
}
