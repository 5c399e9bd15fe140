// Package machine is the state of one run, and all that both back ends do slowly.
//
// A back end executes the common case of each instruction itself. For the rest (a trap, a service, an
// address outside a memory's window, the end of its fuel, the edge of the call stack) it calls the
// [Machine]. Errors, limits and step counts are decided only here, so they cannot differ between
// back ends.
package machine

import (
	"context"
	"errors"
	"fmt"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/system/console"
	"github.com/esorun/esorun/sdk"
)

// The limits that a run can reach, beside that of its console. Each arrives inside a [*Failure].
var (
	ErrSteps  = errors.New("step limit")
	ErrMemory = errors.New("memory limit")
)

// Failure is an error at a place in the program.
type Failure struct {
	Pos  ir.Pos
	Err  error
	Hint string
}

func (f *Failure) Error() string { return fmt.Sprintf("at %d: %v", f.Pos, f.Err) }
func (f *Failure) Unwrap() error { return f.Err }

func failAt(pos ir.Pos, err error) error {
	if err == nil {
		return nil
	}
	return &Failure{Pos: pos, Err: err}
}

func raise(fault *ir.Fault, pos ir.Pos, a, b, c int64) error {
	message, hint := fault.Explain(a, b, c)
	if fault.Blame != nil {
		pos = fault.Blame(pos, a, b, c)
	}
	return &Failure{Pos: pos, Err: errors.New(message), Hint: hint}
}

// Between two ticks a program runs each instruction at most once. So a back end that is granted
// instrsPerSlice/size ticks at a time comes back within about a tenth of a second, whatever the program.
const (
	instrsPerSlice   = 1 << 26
	slowPathsPerPoll = 1 << 12
)

// MaxSlice bounds a slice of fuel. Tests lower it, so that a back end is resumed at every tick and return.
var MaxSlice int64 = 1 << 16

// Machine is the state of one run.
type Machine struct {
	Program   *ir.Program
	Registers []int64 // the variables and temporaries, by slot
	Memories  []*Memory
	Tape      Tape // nil if the program has none
	Stack     Stack

	// Fuel is how many more ticks may pass without the machine. A back end subtracts the steps of each tick,
	// and calls Execute for the tick that takes it below zero.
	Fuel int64

	console   *console.Console
	space     space
	arguments int64 // how many
	maxSteps  int64
	granted   int64 // all fuel so far
	slice     int64
	slowPaths int
	observed  *[]Read // while [Machine.Observe] is at work
}

// New prepares a run of a finished program. The arguments are the first elements of its tape.
func New(ctx context.Context, program *ir.Program, env sdk.Env, arguments []int64) *Machine {
	m := &Machine{space: space{limit: env.Limits.MemoryBudget()}, arguments: int64(len(arguments))}
	m.start(ctx, program, env)
	for _, declared := range program.Memories {
		if declared.ViewOf != 0 {
			m.Memories = append(m.Memories, m.Memories[declared.ViewOf])
		} else {
			m.Memories = append(m.Memories, newMemory(declared, &m.space))
		}
	}
	if program.Tape != nil {
		m.Tape = newTape(*program.Tape, arguments, &m.space)
	}
	return m
}

// start sets up all that belongs to one run, and leaves the memories and the tape.
func (m *Machine) start(ctx context.Context, program *ir.Program, env sdk.Env) {
	m.Program, m.Registers = program, make([]int64, len(program.Variables)+program.Temps)
	m.console, m.maxSteps = console.New(ctx, env), env.Limits.MaxSteps
	m.slice = min(max(instrsPerSlice/int64(program.Size()), 1), MaxSlice)
	m.Stack = newStack(&m.space, int(m.slice))
}

// Release hands on what the next machine can reuse. This one must not be used again.
func (m *Machine) Release() {
	spareWindows.Put((*[stackWindow]int64)(m.Stack.Window))
	m.Stack.Window = nil
}

// Steps returns how many ticks have passed.
func (m *Machine) Steps() int64 { return m.granted - m.Fuel }

// PeakMemory returns the most bytes that the memories, the tape and the stack have held.
func (m *Machine) PeakMemory() int64 { return m.space.reserved + max(m.space.peak, m.space.used) }

// LayoutVersion changes whenever a window, or the far range of a memory, does.
func (m *Machine) LayoutVersion() int { return m.space.version }

// Storage returns a memory, for a service.
func (m *Machine) Storage(memory ir.Ref) ir.Storage {
	if m.observed != nil {
		return observedMemory{m.Memories[memory], m}
	}
	return m.Memories[memory]
}

// ClearTape sets every element of the tape to zero, for a service.
func (m *Machine) ClearTape() { m.Tape.clear() }

// ArgumentCount returns how many arguments the tape started with, for a service.
func (m *Machine) ArgumentCount() int64 { return m.arguments }

// Console returns the input and output of the run.
func (m *Machine) Console() *console.Console { return m.console }

// Place returns where an operand's value is kept. That of a cell moves when its memory grows.
func (m *Machine) Place(operand ir.Operand) *int64 {
	if m.observed != nil {
		m.noteRegister(operand)
	}
	switch operand.Kind() {
	case ir.Absent:
		return nil
	case ir.Constant:
		return &m.Program.Constants[operand.Index()]
	case ir.Cell:
		cells := m.Memories[ir.CellMemory]
		return &cells.Elements[int64(operand.Index())-cells.Window.Start]
	}
	return &m.Registers[m.Program.Slot(operand)]
}

func (m *Machine) value(operand ir.Operand) int64 {
	if operand == ir.None {
		return 0
	}
	return *m.Place(operand)
}

// Execute carries out an instruction for a back end: a Load or Store, or else a Reach, Trap, Invoke or
// Tick whose condition the back end has found to hold.
func (m *Machine) Execute(in *ir.Instr) error {
	a, b := m.value(in.A), m.value(in.B)
	var result int64
	var err error
	mayBeSlow := false
	switch in.Op {
	case ir.Load:
		result = m.Memories[in.Ref].Load(a + int64(in.Offset))
	case ir.Store:
		err = m.Memories[in.Ref].Store(a+int64(in.Offset), b)
	case ir.Reach:
		err = m.Tape.reach(a)
	case ir.Invoke:
		service := &m.Program.Services[in.Ref]
		result, err = service.Run(m, a, b)
		mayBeSlow = service.WritesMemory
	case ir.Trap:
		return raise(&m.Program.Faults[in.Ref], in.Pos, a, b, m.value(in.C))
	case ir.Tick:
		return m.refuel(in)
	}
	if err != nil {
		return failAt(in.Pos, err)
	}
	if in.Dst != ir.None {
		*m.Place(in.Dst) = result
	}
	if m.slowPaths++; mayBeSlow || m.slowPaths%slowPathsPerPoll == 0 {
		return failAt(in.Pos, m.console.Poll())
	}
	return nil
}

// ExecuteOwing is [Machine.Execute] for an instruction that follows an [ir.Owe].
func (m *Machine) ExecuteOwing(in, owed *ir.Instr) error {
	m.Fuel -= owed.Steps()
	if m.Fuel < 0 {
		if err := m.refuel(owed); err != nil {
			return err
		}
	}
	if err := m.Execute(in); err != nil {
		return err
	}
	m.Fuel += owed.Steps() // A later tick counts them.
	return nil
}

// refuel pays for the steps that took the fuel below zero, and grants the next slice.
func (m *Machine) refuel(tick *ir.Instr) error {
	owed := -m.Fuel
	m.Fuel = 0
	grant := m.slice + owed - 1
	if m.maxSteps > 0 {
		grant = min(grant, m.maxSteps-m.granted)
	}
	if grant < owed {
		m.granted += grant
		return failAt(m.Program.StepPos(tick, tick.Steps()-owed+grant), ErrSteps)
	}
	if err := m.console.Poll(); err != nil {
		return failAt(tick.Pos, err)
	}
	m.granted += grant
	m.Fuel = grant - owed
	m.Stack.placeCeiling()
	return nil
}

// Unpin gives the pinned variables the values of their registers, once a run has ended.
func (m *Machine) Unpin() {
	for register, variable := range m.Program.Pinned {
		*m.Place(variable) = *m.Place(ir.TempAt(register))
	}
}

// Descend makes room for a push at the floor of the call stack.
func (m *Machine) Descend(pos ir.Pos) error { return failAt(pos, m.Stack.descend()) }

// Ascend allows a pop at the ceiling of the call stack, unless the stack is empty.
func (m *Machine) Ascend(pos ir.Pos) (empty bool, err error) {
	switch {
	case m.Stack.ascend():
		return false, failAt(pos, m.console.Poll())
	case m.Program.StrayReturn != nil:
		return true, raise(m.Program.StrayReturn, pos, 0, 0, 0)
	}
	return true, nil
}
