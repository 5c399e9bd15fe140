//go:build unix

package terminal

import (
	"context"
	"os/signal"
	"syscall"
)

// untilResize returns a context that ends when the window changes its size.
func untilResize(ctx context.Context) (context.Context, context.CancelFunc) {
	return signal.NotifyContext(ctx, syscall.SIGWINCH)
}
