package host

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/sdk"
)

// Timeout returns the time that the request's program may take, or 0 if there is no limit.
func (h *Host) Timeout() time.Duration { return h.run.Timeout }

// withTimeout runs one command of a tool under the timeout.
func (h *Host) withTimeout(ctx context.Context, work func(context.Context) error) error {
	return withLimit(ctx, timelimit.Limit{Since: time.Now(), Timeout: h.run.Timeout}, work)
}

// withRemainingTimeout runs all the work on a program under what is left of the timeout.
func (h *Host) withRemainingTimeout(ctx context.Context, work func(context.Context) error) error {
	return withLimit(ctx, timelimit.Limit{Since: cmp.Or(h.request.Since, time.Now()), Timeout: h.run.Timeout}, work)
}

// withLimit runs work under a time limit, and names the cause if work was stopped.
func withLimit(ctx context.Context, limit timelimit.Limit, work func(context.Context) error) error {
	ctx, cancel := limit.Bound(ctx)
	defer cancel()
	err := work(ctx)
	failure, ok := errors.AsType[*sdk.Error](err)
	if !ok || failure.Kind != sdk.Stopped {
		return err
	}
	at, notes := failure.Diagnostics[0].Position, failure.Diagnostics[1:]
	switch cause := context.Cause(ctx); cause {
	case nil:
		failure.Kind = sdk.RuntimeError // Nobody asked it to stop.
		return failure
	case timelimit.ErrReached:
		return limit.Failure(at).WithNotes(notes...)
	default:
		return sdk.Errorf(sdk.Stopped, at, "stopped: %w", cause)
	}
}
