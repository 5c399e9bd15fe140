package vm

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/specialise"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// restorer turns the state of register code into that of the bytecode. It cannot fail, so it only adds up what it allocates.
type restorer struct {
	*Machine
	at        *specialise.Snapshot
	registers []value.Value // a copy, since the locals take their place
	envs      map[*specialise.Scope]*value.Env
	bytes     int
}

// exit has the bytecode take over from the register code at its site.
func (m *Machine) exit() { m.Charge(m.restore(m.site.Stack, nil) + m.reveal()) }

// abandonUnit is exit after a fault, which may have come from either tier.
func (m *Machine) abandonUnit() {
	if m.site != nil {
		m.ChargeUnchecked(m.restore(m.site.Stack, nil))
	}
	m.ChargeUnchecked(m.reveal())
}

func (m *Machine) stacksBytes() int {
	return value.SizeOf[value.Value](cap(m.stack)+cap(m.locals)+cap(m.brackets)) + value.SizeOf[frame](cap(m.frames)) +
		value.SizeOf[handler](cap(m.handlers))
}

// restore rebuilds the state at the site, given the operands that the stack lacks and the Envs that have been made already.
func (m *Machine) restore(stack []specialise.Operand, envs map[*specialise.Scope]*value.Env) (bytes int) {
	var room [16]value.Value
	r := restorer{Machine: m, envs: envs, at: &m.site.Snapshot, registers: append(room[:0], m.locals[m.base:m.base+m.site.Top]...), bytes: -m.stacksBytes()}
	m.site, m.locals = nil, m.locals[:m.base]
	m.pc, m.current = r.at.Address, r.at.Address
	for i, o := range stack {
		m.stack = slices.Insert(m.stack, min(m.height+i, len(m.stack)), r.value(o)) // Below the arguments of a builtin.
	}
	r.call(r.at.Call)
	return r.bytes + m.stacksBytes()
}

// call gives a call and those that it is inlined in their frames and locals.
func (r *restorer) call(call *specialise.Call) {
	if call.Caller != nil {
		r.call(call.Caller)
		r.frames = append(r.frames, frame{env: r.env, base: r.base, pc: call.Return})
		r.base = len(r.locals)
	}
	if call.TailCall != 0 {
		r.frames[len(r.frames)-1].tailCall = call.TailCall
	}
	for _, local := range r.at.Locals(call.Scope) {
		r.locals = append(r.locals, r.value(local))
	}
	if call.Exit != nil {
		exit := r.envOf(call.Exit)
		exit.Slots[0] = value.Int(len(r.handlers))
		h := r.newHandler(call.Exit.ResumeAddress(), exit)
		h.brackets -= r.at.Brackets - call.Brackets
		r.handlers = append(r.handlers, h)
	}
	switch {
	case call.Scope.Function == nil:
		r.env = r.root
	case call.HasEnv:
		r.env = r.envOf(call.Scope)
	default:
		r.env = r.envOf(call.Scope.Parent)
	}
}

func (r *restorer) value(o specialise.Operand) value.Value {
	switch o.Kind {
	case specialise.Absent:
		return value.Unbound()
	case specialise.Constant:
		return o.Value
	case specialise.Closure:
		return value.Closure(o.Function, r.envOf(o.Scope))
	case specialise.Marker:
		r.brackets = append(r.brackets, r.NewMarker())
		return r.brackets[len(r.brackets)-1]
	}
	return r.registers[o.Register]
}

func (r *restorer) envOf(scope *specialise.Scope) *value.Env {
	if scope.Env.Kind != specialise.Absent {
		return envIn(r.value(scope.Env)).Outside(scope.Beyond)
	}
	if env := r.envs[scope]; env != nil {
		return env
	}
	if r.envs == nil {
		r.envs = map[*specialise.Scope]*value.Env{}
	}
	if scope.Function == nil { // It is that of a function that leaves a with_break.
		r.envs[scope], r.bytes = value.UnchargedEnv(nil, 0, 1), r.bytes+value.EnvBytes(1)
		r.envs[scope].Slots[0] = value.Int(0)
		return r.envs[scope]
	}
	env := value.UnchargedEnv(nil, scope.Function.Level, len(scope.Function.Shared))
	r.envs[scope], r.bytes = env, r.bytes+value.EnvBytes(len(env.Slots))
	env.Parent = r.envOf(scope.Parent)
	for slot := range env.Slots {
		env.Slots[slot] = r.value(r.at.Slot(scope, slot))
	}
	return env
}

// envIn returns the Env that a register holds.
func envIn(v value.Value) *value.Env {
	_, env := v.AsClosure()
	return env
}
