package engine

import (
	"context"
	"fmt"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/text/lineindex"
)

// Listing returns a program as text: as its front end made it, or as the optimiser leaves it for generated
// code. Its positions must be byte offsets in text.
func Listing(ctx context.Context, program *ir.Program, isOptimised bool, text string) (string, error) {
	index := lineindex.New(text)
	place := func(pos ir.Pos) string {
		line, column := index.Find(int(pos))
		return fmt.Sprintf("%d:%d", line, column)
	}
	if !isOptimised {
		return program.Listing(place), nil
	}
	module, _, err := toSSA(ctx, program, optimised)
	if err != nil {
		return "", stopped(err)
	}
	return module.Listing(place), nil
}
