package bfj

import (
	"context"

	"github.com/esorun/esorun/langs/bfj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// Analyse tells an editor of the commands, loops and marks.
func (l Language) Analyse(_ context.Context, program sdk.Program) (sdk.Analysis, error) {
	return analyse(l, program)
}

// Analyse tells an editor of the commands and loops, in whatever spelling the options give them.
func (c Classic) Analyse(_ context.Context, program sdk.Program) (sdk.Analysis, error) {
	return analyse(c, program)
}

func analyse(d dialect, program sdk.Program) (sdk.Analysis, error) {
	grammar, _, err := d.configure(program, nil)
	if err != nil {
		return sdk.Analysis{}, err
	}
	return syntax.Analyse(program.Source.Text, grammar), nil
}
