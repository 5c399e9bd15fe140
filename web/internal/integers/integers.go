// Package integers lists the playground's languages that run on the engine. They share one WebAssembly module,
// which is kept apart from INTJ's to keep the first download small.
package integers

import (
	"context"

	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

// Languages returns them in the order of the page's picker.
func Languages() []sdk.Language {
	return []sdk.Language{bfj.Classic{}, bfj.Language{}, preprocessed{}, just.Language{}}
}

// preprocessed is JUSTIF as a worker.Expander.
type preprocessed struct{ justif.Language }

func (preprocessed) Expand(ctx context.Context, program sdk.Program) (string, error) {
	result, err := justif.Preprocess(ctx, program)
	if err != nil {
		return "", err
	}
	return result.Text, nil
}
