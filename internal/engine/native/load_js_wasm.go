package native

import (
	"errors"
	"fmt"
	"sync"
	"syscall/js"
	"unsafe"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/wasm"
)

// Supported reports whether this platform has native code.
const Supported = true

// IsStructured reports whether that code can enter a loop only at its start.
const IsStructured = true

// Target is the same for every program.
type Target struct{}

// NewTarget returns the only target.
func NewTarget(*ir.Program) *Target { return &Target{} }

// Registers returns how many the register allocator has.
func (*Target) Registers() int { return wasm.Registers }

// loaded is an instance of a program's module.
type loaded struct{ run js.Value }

// CanLoad tells why a program, as its front end made it, cannot run as native code, if it cannot.
func CanLoad(program *ir.Program) error {
	if err := wasm.CheckSize(program); err != nil {
		return err
	}
	return probeCompiler()
}

// probeCompiler finds out whether the page may compile WebAssembly at all.
var probeCompiler = sync.OnceValue(func() error {
	_, err := Load(ir.NewBuilder().Program, nil)
	return err
})

// Load compiles a program that has been allocated for a target, and has the browser compile the result.
func Load(program *ir.Program, _ *Target) (*Executable, error) {
	code, err := wasm.Compile(program)
	if err != nil {
		return nil, err
	}
	run, err := instantiate(code.Bytes)
	if err != nil {
		return nil, err
	}
	code.Bytes = nil
	return &Executable{code: code, loaded: loaded{run: run}}, nil
}

// instantiate returns the function that a module exports. It does not wait for a promise, since that would let the page's
// other events run in the midst of a call. Chromium allows a large module to be compiled so only in a worker.
func instantiate(module []byte) (run js.Value, err error) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case js.Error:
			err = fmt.Errorf("the browser refuses the module: %w", thrown)
		default:
			panic(thrown)
		}
	}()
	memory, err := ownMemory()
	if err != nil {
		return run, err
	}
	webAssembly, bytes := js.Global().Get("WebAssembly"), js.Global().Get("Uint8Array").New(len(module))
	js.CopyBytesToJS(bytes, module)
	imports := map[string]any{wasm.MemoryModule: map[string]any{wasm.MemoryName: memory}}
	instance := webAssembly.Get("Instance").New(webAssembly.Get("Module").New(bytes), imports)
	return instance.Get("exports").Get(wasm.ExportName), nil
}

// ownMemory returns the memory of this Go program, which Go's loader wasm_exec.js has. Package syscall/js refers to the
// loader by the number after that of the global object, and does not export it.
func ownMemory() (js.Value, error) {
	value := js.Global()
	*(*uint64)(unsafe.Pointer(&value))++
	for _, name := range [...]string{"_inst", "exports", "mem"} {
		if value.Type() != js.TypeObject {
			break
		}
		value = value.Get(name)
	}
	if !value.InstanceOf(js.Global().Get("WebAssembly").Get("Memory")) {
		return value, errors.New("cannot find the memory in Go's loader")
	}
	return value, nil
}

// Close leaves the code to the browser's collector.
func (e *Executable) Close() { e.run = js.Undefined() }

// base is 0, since the numbers of entries stand for addresses.
func (e *Executable) base() int64 { return 0 }

// call runs generated code until it returns.
func (e *Executable) call(frame []int64) { e.run.Invoke(addressOf(frame, 0)) }
