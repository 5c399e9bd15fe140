package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"strings"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/ui/report"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

type timeLimitKey struct{}

// withTimeLimit gives a command's context room for the time limit of the program at hand. That is known
// only once the configuration is read, and holds for all that is printed afterwards.
func withTimeLimit(ctx context.Context) context.Context {
	return context.WithValue(ctx, timeLimitKey{}, new(timelimit.Limit))
}

func timeLimit(ctx context.Context) *timelimit.Limit {
	limit, _ := ctx.Value(timeLimitKey{}).(*timelimit.Limit)
	return cmp.Or(limit, new(timelimit.Limit))
}

// printResult writes a command's result to standard output.
func printResult(ctx context.Context, text string) error {
	err := timeLimit(ctx).Write(ctx, os.Stdout, text)
	switch {
	case err == nil:
		return nil
	case errors.Is(err, timelimit.ErrReached):
		return timeLimit(ctx).Failure(sdk.Position{})
	}
	return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot write the output: %w", err)
}

// printMessage writes to standard error, which may be a pipe that nobody reads.
func printMessage(ctx context.Context, text string) {
	_ = timeLimit(ctx).Write(ctx, os.Stderr, text) // There is nowhere to report a failure.
}

func printDiagnostics(ctx context.Context, diagnostics []sdk.Diagnostic) {
	var text strings.Builder
	report.Printer{Out: &text, Colour: terminal.WantsColour(os.Stderr)}.Print(diagnostics)
	printMessage(ctx, text.String())
}
