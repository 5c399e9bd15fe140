package native

import (
	"fmt"

	"golang.org/x/sys/unix"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/amd64"
)

// Supported reports whether this platform has native code.
const Supported = true

// Load compiles a finished program. Its memory is first writable and then executable, never both.
func Load(program *ir.Program) (*Executable, error) {
	code, err := amd64.Compile(program)
	if err != nil {
		return nil, err
	}
	mapping, err := unix.Mmap(-1, 0, len(code.Bytes), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, fmt.Errorf("cannot map memory for code: %w", err)
	}
	copy(mapping, code.Bytes)
	code.Bytes = mapping
	executable := &Executable{code: code}
	if err := unix.Mprotect(mapping, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		executable.Close()
		return nil, fmt.Errorf("cannot make memory executable: %w", err)
	}
	return executable, nil
}

// Close frees the code.
func (e *Executable) Close() {
	_ = unix.Munmap(e.code.Bytes) // This fails only for memory that was never mapped.
}

// call runs generated code until it returns.
func call(code *byte, frame *int64)
