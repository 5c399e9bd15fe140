package engine

import (
	"context"
	"fmt"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/text/lineindex"
)

// Listing returns a program as text, as its front end made it or as a back end would get it. Its
// positions must be byte offsets in code.
func Listing(ctx context.Context, program *ir.Program, optimised bool, code string) (string, error) {
	if optimised {
		if err := optimise(ctx, program); err != nil {
			return "", err
		}
	}
	index := lineindex.New(code)
	return program.Listing(func(pos ir.Pos) string {
		line, column := index.Find(int(pos))
		return fmt.Sprintf("%d:%d", line, column)
	}), nil
}
