package intj

import (
	"context"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/library"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// Analyse tells an editor of the bindings, the imports and the library. A binding's help is its /// comment.
func (Language) Analyse(ctx context.Context, program sdk.Program) (analysis sdk.Analysis, err error) {
	heap := value.NewHeap(sdk.Limits{})
	failure := interruptibly(ctx, heap, func() (failure *sdk.Error) {
		heap.Uncounted(func() { analysis, failure = compile.Analyse(heap, program, library.Declarations()) })
		return failure
	})
	if failure != nil {
		return sdk.Analysis{}, failure
	}
	return analysis, nil
}
