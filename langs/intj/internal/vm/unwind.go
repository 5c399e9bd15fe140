package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// handler is a try or a with_break that has not ended, with the heights of all the machine's stacks in it.
type handler struct {
	pc                                             int32
	base, stack, locals, frames, brackets, imports int

	exit   *value.Env   // of a with_break: that of the function that leaves it
	caught *value.Fault // of a try
}

func (m *Machine) newHandler(pc int32, exit *value.Env) handler {
	return handler{
		pc: pc, base: m.base, stack: len(m.stack), locals: len(m.locals), frames: len(m.frames),
		brackets: len(m.brackets), imports: len(m.imports), exit: exit,
	}
}

func (m *Machine) pushHandler(exit *value.Env) {
	m.handlers = value.Append(m.Meter, m.handlers, m.newHandler(m.current, exit))
}

func (m *Machine) popHandler() handler {
	last := len(m.handlers) - 1
	h := m.handlers[last]
	m.handlers[last], m.handlers = handler{}, m.handlers[:last]
	return h
}

// unwind abandons all that was begun since a handler was pushed, but leaves the values on the stack.
func (m *Machine) unwind(to handler) {
	for len(m.imports) > to.imports {
		m.modules[m.popImporter()] = failed
	}
	for len(m.handlers) > 0 && m.handlers[len(m.handlers)-1].frames > to.frames {
		m.popHandler()
	}
	m.locals, m.frames, m.brackets = m.locals[:to.locals], m.frames[:to.frames], m.brackets[:to.brackets]
	m.forgetRevealed(to.frames)
	m.pc, m.base, m.env = to.pc, to.base, m.root
}

// Try is the Resume of `try fn handler`.
func (m *Machine) Try(args Args) Next {
	body, onError := args.Function(0), args.Function(1)
	if args.Turn() == 0 {
		m.pushHandler(nil)
		return Await(body)
	}
	h := m.popHandler()
	if h.caught == nil {
		return Done()
	}
	thrown := m.thrown
	m.thrown = value.Unbound()
	if thrown.Is(value.KindUnbound) {
		thrown = m.NewString(h.caught.Message()).Value()
	}
	m.stack = m.stack[:min(len(m.stack), h.stack)]
	m.Push(thrown)
	return TailCall(onError)
}

// Throw raises a fault that hands a value to try.
func (m *Machine) Throw(failure *value.Fault, thrown value.Value) {
	m.thrown = thrown
	failure.Raise()
}

// catch resumes the nearest try, and reports whether one takes the fault.
func (m *Machine) catch(failure *value.Fault) bool {
	for i := len(m.handlers) - 1; i >= 0 && failure.Catchable; i-- {
		if m.handlers[i].exit == nil {
			m.handlers[i].caught = failure
			m.unwind(m.handlers[i])
			return true
		}
	}
	m.thrown = value.Unbound()
	return false
}

// WithBreak is the Resume of `with_break fn`.
func (m *Machine) WithBreak(args Args) Next {
	body := args.Function(0)
	if args.Turn() > 0 {
		m.popHandler()
		return Done()
	}
	exit := m.NewEnv(nil, 0, 1)
	exit.Slots[0] = value.Int(len(m.handlers))
	m.pushHandler(exit)
	m.Push(value.Closure(compile.BreakFunction, exit))
	return Await(body)
}

// breakOut carries out the function that with_break hands to its body.
func (m *Machine) breakOut() {
	index := int(m.env.Slots[0].Number())
	if index >= len(m.handlers) || m.handlers[index].exit != m.env {
		value.Errorf("this function leaves a with_break that has already ended").Raise()
	}
	m.unwind(m.handlers[index])
}
