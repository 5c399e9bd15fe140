//go:build !(linux && amd64) && !(js && wasm)

package native

import (
	"fmt"
	"runtime"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Supported reports whether this platform has native code.
const Supported = false

// IsStructured reports whether that code can enter a loop only at its start.
const IsStructured = false

type loaded struct{}

// Target stands for a processor that this package has no code for.
type Target struct{}

// NewTarget returns the only target.
func NewTarget(*ir.Program) *Target { return &Target{} }

// Registers returns none.
func (*Target) Registers() int { return 0 }

// CanLoad always fails on this platform.
func CanLoad(*ir.Program) error {
	return fmt.Errorf("it exists only for linux/amd64 and js/wasm, and this is %s/%s", runtime.GOOS, runtime.GOARCH)
}

// Load always fails on this platform.
func Load(program *ir.Program, _ *Target) (*Executable, error) { return nil, CanLoad(program) }

// Close has nothing to free.
func (e *Executable) Close() {}

func (e *Executable) base() int64 { return 0 }

func (e *Executable) call([]int64) { panic("no Executable can be loaded on this platform") }
