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
// There are two tiers. [Machine.execute] carries out any one instruction of the bytecode, and is the whole meaning of
// the code. What has run often is translated by package specialise (hot.go), and [Machine.runRegisters] runs the
// result on the same stacks (registers.go), so either tier can call the other. Register code leaves what is
// uncommon to the library (uncommon.go), or turns its state back into that of the bytecode (restore.go, barrier.go).
//
// A debugger needs every word, so it gets only the bytecode, and [Machine.skip] for the words that it passes over.
//
// An error is a [value.Fault]. [Machine.Run] catches it and unwinds to the nearest handler of a try, or else
// gives it a position and a backtrace.
package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/specialise"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

// Machine is the state of a run or of a REPL. Its stack and globals last from one [Machine.Run] to the next.
type Machine struct {
	*value.Heap

	World     world.World // takes all the effects of builtins
	Arguments []string    // of the program

	// Debugger is called before each word of code that was compiled for stepping, except within a [Stretch]. It gets
	// the address of the word and the number of calls that have not returned. It may block, and may end the run by
	// raising a fault.
	Debugger func(address int32, depth int)

	program  *compile.Program
	builtins []Builtin

	stack   []value.Value
	locals  []value.Value
	globals []value.Value
	frames  []frame

	pc      int32 // the next instruction
	current int32 // the one that execute is carrying out
	base    int   // where the locals of the present call start
	env     *value.Env
	root    *value.Env // that of modules, which is empty

	modules  []moduleState
	imports  []importer    // one for each module that is loading
	brackets []value.Value // the marker of each open [ or {
	handlers []handler
	markers  uint64      // how many have been made
	thrown   value.Value // what the fault under way hands to try; unbound for its message

	symbols       []value.Value  // those that have been interned
	symbolNumbers map[string]int // the index of each, by its name

	random generator

	mayShrink bool // a census has run, so spare room in the stacks matters

	stepping
	specialising
}

// frame is what a call has to restore when it returns.
type frame struct {
	env      *value.Env
	caller   *specialise.Instr // in place of env and pc, if register code has made the call
	base     int
	pc       int32
	tailCall int32 // the last tail call that replaced the callee, for the backtrace; 0 if none did
}

// New returns a machine for a program whose constants lie on heap. The program may grow between runs.
// Builtins are the functions that it was compiled against.
func New(heap *value.Heap, program *compile.Program, builtins []Builtin) *Machine {
	m := &Machine{Heap: heap, program: program, builtins: builtins, root: &value.Env{}, thrown: value.Unbound()}
	heap.Census, heap.IsPrivate = m.census, program.Mode != compile.Stepping
	m.HotAfter, m.credit = hotAfter, firstCredit
	return m
}

// Run runs a module on the present stack. A machine from [Machine.Clone] goes on with it instead.
func (m *Machine) Run(module int32) *sdk.Error {
	if !m.isClone {
		m.start(module)
	}
	for {
		failure := value.Catch(m.run)
		if failure == nil {
			return nil
		}
		m.abandonUnit()
		if !m.catch(failure) {
			err := m.locate(failure)
			if m.Debugger == nil { // A debugger shows the calls and the names as they were.
				m.unwind(handler{})
			}
			m.modules[module] = failed
			return err
		}
	}
}

func (m *Machine) start(module int32) {
	for len(m.globals) < int(m.program.Globals) {
		m.globals = append(m.globals, value.Unbound())
	}
	m.modules = append(m.modules, make([]moduleState, len(m.program.Modules)-len(m.modules))...)
	m.modules[module] = loading
	m.coverCode()
	m.frames = append(m.frames[:0], frame{pc: compile.HaltAddress, env: m.root})
	m.pc, m.env = m.program.Modules[module], m.root
}

func (m *Machine) run() {
	for {
		if m.program.Mode == compile.Stepping {
			m.skip()
		} else if first := m.nextUnit(); first != nil {
			m.runRegisters(first)
			m.site = nil
			m.Charge(m.reveal())
			continue
		}
		if m.pc == compile.HaltAddress {
			return
		}
		m.execute()
	}
}

// Stack returns the values on the stack, the top last.
func (m *Machine) Stack() []value.Value { return m.stack }

// Push puts a value on the stack.
func (m *Machine) Push(v value.Value) {
	if len(m.stack) == cap(m.stack) {
		m.stack = value.Grow(m.Meter, m.stack)
	}
	m.stack = append(m.stack, v)
}

// Pop takes the top value off the stack. Purpose completes "the stack is empty, so there is nothing".
func (m *Machine) Pop(purpose string) value.Value {
	if len(m.stack) == 0 {
		value.Errorf("the stack is empty, so there is nothing %s", purpose).Raise()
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

// symbolEntryBytes is what an interned symbol takes in a Go map.
const symbolEntryBytes = 48

// Intern returns the index of a symbol in [Machine.Interned], and adds it if it is new. Symbols are interned
// only on demand, so that all the others can be freed.
func (m *Machine) Intern(symbol value.Value) int {
	name := symbol.AsString().Text()
	if number, isKnown := m.symbolNumbers[name]; isKnown {
		return number
	}
	if m.symbolNumbers == nil {
		m.symbolNumbers = map[string]int{}
	}
	m.Retain(symbolEntryBytes)
	m.symbols = value.Append(m.Meter, m.symbols, symbol)
	m.symbolNumbers[name] = len(m.symbols) - 1
	return len(m.symbols) - 1
}

// Interned returns the symbols that were given to [Machine.Intern].
func (m *Machine) Interned() []value.Value { return m.symbols }
