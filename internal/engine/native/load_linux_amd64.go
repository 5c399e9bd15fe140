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

// IsStructured reports whether that code can enter a loop only at its start.
const IsStructured = false

// loaded is the mapping that holds a program's code.
type loaded struct{ mapping []byte }

// Target says how a program uses the processor's registers.
type Target = amd64.Target

// NewTarget plans that for a program whose blocks have their depths.
func NewTarget(program *ir.Program) *Target { return amd64.NewTarget(program) }

// CanLoad tells why a program, as its front end made it, cannot run as native code, if it cannot.
func CanLoad(program *ir.Program) error {
	if _, err := amd64.EstimateSize(program); err != nil {
		return err
	}
	return probeMapping()
}

// probeMapping finds out whether the system allows generated code at all.
var probeMapping = sync.OnceValue(func() error {
	mapping, err := mapWritable(1)
	if err != nil {
		return err
	}
	defer unmap(mapping)
	return makeExecutable(mapping)
})

// Load compiles a program that has been allocated for a target. Its memory is first writable and then
// executable, never both. The code is written in place, and the pages that it does not need cost nothing.
func Load(program *ir.Program, target *Target) (*Executable, error) {
	size, err := amd64.EstimateSize(program)
	if err != nil {
		return nil, err
	}
	for {
		mapping, err := mapWritable(size)
		if err != nil {
			return nil, err
		}
		code, err := amd64.Compile(program, target, mapping)
		if err == nil && &code.Bytes[0] != &mapping[0] { // It has outgrown the estimate.
			unmap(mapping)
			size = 2 * len(code.Bytes)
			continue
		}
		if err == nil {
			err = makeExecutable(mapping)
		}
		if err != nil {
			unmap(mapping)
			return nil, err
		}
		return &Executable{code: code, loaded: loaded{mapping: mapping}}, nil
	}
}

func mapWritable(size int) ([]byte, error) {
	mapping, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_NORESERVE)
	if err != nil {
		return nil, fmt.Errorf("cannot map memory for code: %w", err)
	}
	return mapping, nil
}

func makeExecutable(mapping []byte) error {
	if err := unix.Mprotect(mapping, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		return fmt.Errorf("cannot make memory executable: %w", err)
	}
	return nil
}

func unmap(mapping []byte) {
	_ = unix.Munmap(mapping) // This fails only for memory that was never mapped.
}

// Close frees the code.
func (e *Executable) Close() { unmap(e.mapping) }

// base returns the address of the code.
func (e *Executable) base() int64 { return addressOf(e.mapping, 0) }

func (e *Executable) call(frame []int64) { call(&e.mapping[0], &frame[0]) }

// call runs generated code until it returns.
func call(code *byte, frame *int64)
