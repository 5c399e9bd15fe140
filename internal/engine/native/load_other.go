//go:build !(linux && amd64)

package native

import (
	"fmt"
	"runtime"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Supported reports whether this platform has native code.
const Supported = false

// Load always fails on this platform.
func Load(*ir.Program) (*Executable, error) {
	return nil, fmt.Errorf("it exists only for linux/amd64, and this is %s/%s", runtime.GOOS, runtime.GOARCH)
}

// Close has nothing to free.
func (e *Executable) Close() {}

func call(*byte, *int64) { panic("no Executable can be loaded on this platform") }
