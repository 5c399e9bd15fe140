package engine

import (
	"context"
	"fmt"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/text/lineindex"
)

type observerKey struct{}

// WithObserver returns a context under which [Listing] first shows its program to a function. That lets a test
// reach the IR of a language, which package builder keeps to itself.
func WithObserver(ctx context.Context, observe func(*ir.Program)) context.Context {
	return context.WithValue(ctx, observerKey{}, observe)
}

// Listing returns a program as text: as its front end made it, or as the optimiser leaves it for generated
// code. Its positions must be byte offsets in text.
func Listing(ctx context.Context, program *ir.Program, isOptimised bool, text string) (string, error) {
	if observe, isObserved := ctx.Value(observerKey{}).(func(*ir.Program)); isObserved {
		observe(program)
	}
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
