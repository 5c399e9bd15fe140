// Package timelimit keeps --timeout, and bounds waits that Go cannot interrupt.
//
// A [Limit] covers reading the program, running it and writing its output, in the command and in the host
// alike. A read or a write on a pipe may block for ever, so [Await] does it on a goroutine of its own, and
// abandons that when the context ends.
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

// chunkBytes is how much a reader has to accept to show that it is not stuck.
const chunkBytes = 64 << 10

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
	return sdk.ResourceTime.Errorf(at, "time limit of %v reached (--timeout)", l.Timeout)
}

// Write writes text until ctx ends. It gives up with [ErrReached] if the time is up and the reader is stuck.
func (l Limit) Write(ctx context.Context, to io.Writer, text string) error {
	for text != "" {
		chunk := text[:min(len(text), chunkBytes)]
		patient, cancel := l.withPatience().Bound(ctx)
		_, err := Await(patient, func() (int, error) { return io.WriteString(to, chunk) })
		cancel()
		if err != nil {
			return err
		}
		text = text[len(chunk):]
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
