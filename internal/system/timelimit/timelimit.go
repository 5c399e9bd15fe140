// Package timelimit is --timeout, as the command and the host both keep it. The limit covers all of a
// program's way: its arrival, its run, and the wait for a reader who takes no more output.
package timelimit

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/esorun/esorun/sdk"
)

// ReaderPatience is how long a reader may accept nothing once the time is up. One that is only slow
// still gets all the output.
const ReaderPatience = 2 * time.Second

// pieceBytes is how much a reader has to accept to show that it is not stuck.
const pieceBytes = 64 << 10

// ErrReached is the cause of a context that a [Limit] has ended.
var ErrReached = errors.New("timeout")

// Limit is a span of time. The zero value is no limit.
type Limit struct {
	Since   time.Time
	Timeout time.Duration
}

// Bound returns a context that also ends when the time is up.
func (l Limit) Bound(ctx context.Context) (context.Context, context.CancelFunc) {
	if l.Timeout <= 0 {
		return ctx, func() {}
	}
	return context.WithDeadlineCause(ctx, l.Since.Add(l.Timeout), ErrReached)
}

// Failure reports that the time was up when the program was at that position.
func (l Limit) Failure(at sdk.Position) *sdk.Error {
	return sdk.Errorf(sdk.LimitReached, at, "time limit of %v reached (--timeout)", l.Timeout)
}

// Write writes text until ctx ends. It gives up with [ErrReached] if the time is up and the reader is stuck.
func (l Limit) Write(ctx context.Context, to io.Writer, text string) error {
	for text != "" {
		piece := text[:min(len(text), pieceBytes)]
		patient, cancel := l.withPatience().Bound(ctx)
		_, err := Await(patient, func() (int, error) { return io.WriteString(to, piece) })
		cancel()
		if err != nil {
			return err
		}
		text = text[len(piece):]
	}
	return nil
}

// withPatience returns the limit for a write that starts now.
func (l Limit) withPatience() Limit {
	if l.Timeout <= 0 {
		return l
	}
	start := time.Now()
	if end := l.Since.Add(l.Timeout); end.After(start) {
		start = end
	}
	return Limit{Since: start, Timeout: ReaderPatience}
}
