package timelimit

import (
	"context"
	"runtime"
)

// NeedsYield reports whether a goroutine that computes keeps all others from running, timers included. Under
// WebAssembly there is one thread and no preemption.
const NeedsYield = runtime.GOARCH == "wasm"

// Yield lets the timers that are due fire, where they cannot by themselves. Elsewhere it costs nothing.
func Yield() {
	if NeedsYield {
		runtime.Gosched()
	}
}

// Check is ctx.Err for long work, which has to give the deadline a chance to pass.
func Check(ctx context.Context) error {
	Yield()
	return ctx.Err()
}
