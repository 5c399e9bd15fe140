// Package vm runs INTJ's bytecode.
//
// The machine has one stack of values for all functions, a stack of locals and a stack of frames. None of
// them is Go's: a call pushes a frame and jumps, and a tail call only jumps. A builtin that calls functions,
// such as map, has a frame too, and is resumed each time its callee returns.
//
// A closure is a function's number with an Env, and making one allocates nothing. A call gets an Env of its
// own only when it first makes a closure, and only for the bindings that inner functions use. Bindings never
// change, so those can live both there and among the locals.
//
// [Machine.step] carries out any instruction and is the whole meaning of the code. [Machine.sprint] runs
// through the instructions that have a shortcut, and leaves all that is unusual to step.
package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// Machine is the state of a session. Its stack and globals last from one [Machine.Run] to the next.
type Machine struct {
	*value.Heap

	// Debugger is called before each word of code that was compiled for stepping. It may block, and may end
	// the run by raising a fault.
	Debugger func(Stop)

	program  *code.Program
	builtins []Builtin

	stack   []value.Value
	locals  []value.Value
	globals []value.Value
	frames  []frame

	pc   int32 // the next instruction
	at   int32 // the one that step is carrying out
	base int   // where the locals of the present call start
	env  *value.Env
	root *value.Env // that of modules, which is empty

	modules  []moduleState
	imports  []importer    // one for each module that is loading
	brackets []value.Value // the marker of each open [ or {
	landings []landing
	markers  uint64      // how many have been made
	thrown   value.Value // what the fault under way hands to try; unbound for its message
	kept     []value.Value

	mayShrink bool // a census has run, so spare room in the stacks matters
}

// frame is what a call has to restore when it returns.
type frame struct {
	env  *value.Env
	base int
	pc   int32
	via  int32 // the last tail call that replaced the callee, for the chain of calls; 0 if none did
}

// New returns a machine with no program.
func New(heap *value.Heap) *Machine {
	m := &Machine{Heap: heap, root: &value.Env{}, thrown: value.Unbound()}
	heap.Census = m.census
	return m
}

// Link gives the machine its program, which may grow between runs, and the builtins that it names.
func (m *Machine) Link(program *code.Program, builtins []Builtin) {
	m.program, m.builtins = program, builtins
}

// Run runs a module on the present stack.
func (m *Machine) Run(module int32) *sdk.Error {
	for len(m.globals) < int(m.program.Globals) {
		m.globals = append(m.globals, value.Unbound())
	}
	m.modules = append(m.modules, make([]moduleState, len(m.program.Modules)-len(m.modules))...)
	m.modules[module] = loading
	m.frames = append(m.frames[:0], frame{pc: code.HaltAddress, env: m.root})
	m.pc, m.env = m.program.Modules[module], m.root
	for {
		failure := fault.Catch(m.run)
		if failure == nil {
			return nil
		}
		if !m.catch(failure) {
			err := m.locate(failure)
			if m.Debugger == nil { // A debugger shows the calls and the names as they were.
				m.unwind(landing{})
			}
			m.modules[module] = failed
			return err
		}
	}
}

func (m *Machine) run() {
	for m.sprint(); m.pc != code.HaltAddress; m.sprint() {
		m.step()
	}
}

// Stack returns the values on the stack, the top last.
func (m *Machine) Stack() []value.Value { return m.stack }

// Push puts a value on the stack.
func (m *Machine) Push(v value.Value) {
	if len(m.stack) == cap(m.stack) {
		m.stack = meter.Grow(m.Meter, m.stack)
	}
	m.stack = append(m.stack, v)
}

// Pop takes the top value off the stack. Purpose completes "the stack is empty, so there is nothing".
func (m *Machine) Pop(purpose string) value.Value {
	if len(m.stack) == 0 {
		fault.Runtime("the stack is empty, so there is nothing %s", purpose).Raise()
	}
	top := m.stack[len(m.stack)-1]
	m.stack = m.stack[:len(m.stack)-1]
	return top
}

// NewMarker returns a marker that equals no other.
func (m *Machine) NewMarker() value.Value {
	m.markers++
	return value.Marker(m.markers)
}

// Keep holds a value for the rest of the session, and returns its index in [Machine.Kept].
func (m *Machine) Keep(v value.Value) int {
	m.kept = meter.Append(m.Meter, m.kept, v)
	return len(m.kept) - 1
}

// Kept returns the values that were given to [Machine.Keep].
func (m *Machine) Kept() []value.Value { return m.kept }
