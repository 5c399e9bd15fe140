package native

import (
	"fmt"
	"sync"

	"golang.org/x/sys/unix"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/amd64"
)

// Supported reports whether this platform has native code.
const Supported = true

// Target says how a program uses the processor's registers.
type Target = amd64.Target

// NewTarget plans that for a program whose blocks have their depths.
func NewTarget(program *ir.Program) *Target { return amd64.NewTarget(program) }

// CanLoad tells why a program, as its front end made it, cannot run as native code, if it cannot.
func CanLoad(program *ir.Program) error {
	if !amd64.MayFit(program) {
		return amd64.ErrTooLarge
	}
	return probeMapping()
}

// probeMapping finds out whether the system allows generated code at all.
var probeMapping = sync.OnceValue(func() error {
	mapping, err := mapCode([]byte{0})
	if err != nil {
		return err
	}
	return unix.Munmap(mapping)
})

// Load compiles a program that has been allocated for a target.
func Load(program *ir.Program, target *Target) (*Executable, error) {
	code, err := amd64.Compile(program, target)
	if err != nil {
		return nil, err
	}
	if code.Bytes, err = mapCode(code.Bytes); err != nil {
		return nil, err
	}
	return &Executable{code: code}, nil
}

// mapCode returns an executable copy of code. Its memory is first writable and then executable, never both.
func mapCode(code []byte) ([]byte, error) {
	mapping, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, fmt.Errorf("cannot map memory for code: %w", err)
	}
	copy(mapping, code)
	if err := unix.Mprotect(mapping, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		_ = unix.Munmap(mapping)
		return nil, fmt.Errorf("cannot make memory executable: %w", err)
	}
	return mapping, nil
}

// Close frees the code.
func (e *Executable) Close() {
	_ = unix.Munmap(e.code.Bytes) // This fails only for memory that was never mapped.
}

// call runs generated code until it returns.
func call(code *byte, frame *int64)
