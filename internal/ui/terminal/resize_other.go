//go:build !unix

package terminal

import (
	"context"
	"time"
)

// untilResize returns a context that ends when it is time to measure the window again. No signal tells
// of a change here.
func untilResize(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, 250*time.Millisecond)
}
