package host

import (
	"cmp"
	"context"
	"errors"

	"github.com/esorun/esorun/sdk"
)

// asFailure makes any error of a caller's work an [*sdk.Error] with a diagnostic, as a plugin's are.
func asFailure(ctx context.Context, err error) error {
	failure, ok := errors.AsType[*sdk.Error](err)
	switch {
	case err == nil, ok && len(failure.Diagnostics) > 0:
		return err
	case ctx.Err() != nil:
		return stopped(ctx)
	case ok:
		return sdk.Errorf(failure.Kind, sdk.Position{}, "the work failed, and does not say why")
	}
	return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "%w", err)
}

func stopped(ctx context.Context) error {
	return sdk.Errorf(sdk.Stopped, sdk.Position{}, "stopped: %w", context.Cause(ctx))
}

// ExitCode returns the exit code for an error, and 0 for nil. For [sdk.Stopped] it is that of an
// interrupt; whoever ended the context may know better.
func ExitCode(err error) int {
	if err == nil {
		return 0
	}
	failure, ok := errors.AsType[*sdk.Error](err)
	if !ok {
		return 1
	}
	codes := map[sdk.Kind]int{
		sdk.UsageError: 2, sdk.SyntaxError: 3, sdk.LimitReached: 4, sdk.PluginFailed: 5, sdk.Stopped: 130, sdk.Exited: int(failure.Code),
	}
	return cmp.Or(codes[failure.Kind], 1)
}

func isStopped(err error) bool {
	failure, ok := errors.AsType[*sdk.Error](err)
	return ok && failure.Kind == sdk.Stopped
}
