// Package native is the back end that runs a program as generated code: x86-64 on Linux, and WebAssembly
// under js/wasm. Package abi describes how that code and Go take turns.
package native

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/engine/native/abi"
)

// Executable is a program's code, once it is loaded. It must be closed.
type Executable struct {
	code *abi.Code
	loaded
}

// Run runs the program on a machine that was made for it.
func (e *Executable) Run(m *machine.Machine) error {
	f := newFrame(m, e)
	for resume := e.code.Start; ; {
		site := f.enter(resume)
		var err error
		var ended bool
		switch site.Reason {
		case abi.Halt:
			ended = true
		case abi.Execute:
			err = execute(m, site)
		case abi.Descend:
			err = m.Descend(site.Pos(m.Program))
		case abi.Ascend:
			ended, err = m.Ascend(site.Pos(m.Program))
		}
		if ended || err != nil {
			return err
		}
		resume = site.Resume
	}
}

func execute(m *machine.Machine, site *abi.Site) error {
	instrs := m.Program.Blocks[site.Block].Instrs
	if site.Index > 0 && instrs[site.Index-1].Op == ir.Owe {
		return m.ExecuteOwing(&instrs[site.Index], &instrs[site.Index-1])
	}
	return m.Execute(&instrs[site.Index])
}

// CallSite returns the position of the call that left a return address on the stack.
func (e *Executable) CallSite(returnAddress int64) ir.Pos {
	offset := int32(returnAddress - e.base())
	i, _ := slices.BinarySearchFunc(e.code.Calls, offset, func(call abi.Call, offset int32) int { return cmp.Compare(call.ReturnsTo, offset) })
	return e.code.Calls[i].Pos
}

// frame mirrors a machine for generated code. The addresses in it are plain numbers, which is safe
// because Go's collector moves nothing on the heap, and the machine keeps it all alive.
type frame struct {
	words         []int64
	machine       *machine.Machine
	executable    *Executable
	layoutVersion int
}

func newFrame(m *machine.Machine, e *Executable) *frame {
	first := abi.FirstRegister(m.Program)
	f := &frame{words: make([]int64, first+len(m.Registers)), machine: m, executable: e}
	m.Registers = f.words[first:]
	f.words[abi.StackFloor] = addressOf(m.Stack.Window, 0)
	f.describeMemories()
	return f
}

// enter runs generated code from an offset to the next site.
func (f *frame) enter(offset int32) *abi.Site {
	m, stack := f.machine, &f.machine.Stack
	if f.layoutVersion != m.LayoutVersion() {
		f.describeMemories()
	}
	f.words[abi.Resume] = f.executable.base() + int64(offset)
	f.words[abi.Fuel] = m.Fuel
	f.words[abi.StackPointer] = addressOf(stack.Window, int64(stack.Top))
	f.words[abi.StackCeiling] = addressOf(stack.Window, int64(stack.Ceiling))
	window := m.Console().Lend()
	f.words[abi.InNext], f.words[abi.InEnd] = addressOf(window.In, 0), addressOf(window.In, int64(len(window.In)))
	f.words[abi.OutNext], f.words[abi.OutEnd] = addressOf(window.Out, 0), addressOf(window.Out, int64(len(window.Out)))

	f.executable.call(f.words)

	m.Console().Reclaim(int(f.words[abi.InEnd]-f.words[abi.InNext]), int(f.words[abi.OutEnd]-f.words[abi.OutNext]))
	m.Fuel = f.words[abi.Fuel]
	stack.Top = int(f.words[abi.StackPointer]-addressOf(stack.Window, 0)) / 8
	return &f.executable.code.Sites[f.words[abi.SiteNumber]]
}

func (f *frame) describeMemories() {
	f.layoutVersion = f.machine.LayoutVersion()
	if tape := f.machine.Tape; tape != nil {
		f.words[abi.TapeOrigin] = tape.Origin()
		f.words[abi.TapeLow], f.words[abi.TapeHigh] = tape.Bounds()
	}
	for i, memory := range f.machine.Memories {
		words := f.words[abi.MemoryWord(ir.Ref(i), 0):]
		words[abi.Origin] = addressOf(memory.Elements, -memory.Window.Start)
		words[abi.Extent] = memory.Window.End()
		words[abi.WindowStart], words[abi.WindowLength] = memory.Window.Start, int64(memory.Window.Length)
		words[abi.FarStart], words[abi.FarLength] = memory.Far.Start, int64(memory.Far.Length)
	}
}

// addressOf returns the address that an index has, or would have, in elements.
func addressOf[E machine.Element](elements []E, index int64) int64 {
	return int64(uintptr(unsafe.Pointer(unsafe.SliceData(elements)))) + index*int64(unsafe.Sizeof(elements[0]))
}
