// Esorun runs programs in esoteric languages. docs/command-line.md is its manual.
//
// This package turns flags into calls and errors into exit codes. Each command is a cobra command, listed in
// newRootCommand. Its flags (flags.go) fill a [host.Request], package host does the work, and the packages of
// internal/ui format the result. Run as "esorun __plugin", the same binary is the plugin process of the
// built-in languages (languages.go).
package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"strings"
	"syscall"

	_ "github.com/esorun/esorun/cmd/esorun/internal/early" // a quicker start
	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/sdk/serve"
)

func main() {
	if len(os.Args) == 2 && os.Args[1] == pluginCommand {
		serve.MainConfined(builtinLanguages...)
		return
	}
	ctx := withTimeLimit(cancelOnSignal())
	os.Exit(reportFailure(ctx, execute(ctx, os.Args[1:])))
}

func execute(ctx context.Context, words []string) error {
	var cobraOutput strings.Builder // Cobra would not report a failed write as we do.
	root := newRootCommand(&cobraOutput)
	root.SetArgs(normalise(root, words))
	if err := root.ExecuteContext(ctx); err != nil || cobraOutput.Len() == 0 {
		return err
	}
	return printResult(ctx, cobraOutput.String())
}

// signalled is the cause of a context that a signal ended.
type signalled struct{ signal syscall.Signal }

func (s signalled) Error() string { return s.signal.String() }
func (s signalled) exitCode() int { return 128 + int(s.signal) }

func cancelOnSignal() context.Context {
	// Once SIGPIPE is asked for, a closed pipe fails the write instead of killing us before the clean-up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	go func() { cancel(signalled{(<-signals).(syscall.Signal)}) }()
	return ctx
}

// reported is an error whose diagnostics have already been printed.
type reported struct{ error }

// reportFailure prints what went wrong, and returns the exit code.
func reportFailure(ctx context.Context, err error) int {
	code := 0
	switch done, isReported := err.(reported); {
	case isReported:
		code = host.ExitCode(done.error)
	case isClosedPipe(err):
		code = signalled{syscall.SIGPIPE}.exitCode()
	case err != nil && ctx.Err() == nil:
		failure := asFailure(err)
		if failure.Kind != sdk.Exited {
			printDiagnostics(ctx, failure.Diagnostics)
		}
		code = host.ExitCode(failure)
	}
	if cause, ok := context.Cause(ctx).(signalled); ok {
		return cause.exitCode()
	}
	return code
}

// asFailure takes an error that is not one of ours to be cobra's, about the command line.
func asFailure(err error) *sdk.Error {
	if failure, ok := errors.AsType[*sdk.Error](err); ok {
		return failure
	}
	return usageErrorf("%w", err).WithHint(`"esorun --help" lists the commands and flags`)
}

func usageErrorf(format string, args ...any) *sdk.Error {
	return sdk.Errorf(sdk.UsageError, sdk.Position{}, format, args...)
}
