package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// landing is a try or a with_break that has not ended, with the heights of all the machine's stacks in it.
type landing struct {
	pc                                             int32
	base, stack, locals, frames, brackets, imports int

	exit   *value.Env   // of a with_break: that of the function that leaves it
	caught *fault.Fault // of a try
}

func (m *Machine) pushLanding(exit *value.Env) {
	m.landings = meter.Append(m.Meter, m.landings, landing{
		pc: m.at, base: m.base, stack: len(m.stack), locals: len(m.locals), frames: len(m.frames),
		brackets: len(m.brackets), imports: len(m.imports), exit: exit,
	})
}

func (m *Machine) popLanding() landing {
	last := len(m.landings) - 1
	l := m.landings[last]
	m.landings[last], m.landings = landing{}, m.landings[:last]
	return l
}

// unwind abandons all that was begun since a landing, but leaves the values on the stack.
func (m *Machine) unwind(to landing) {
	for len(m.imports) > to.imports {
		m.modules[m.popImporter()] = failed
	}
	for len(m.landings) > 0 && m.landings[len(m.landings)-1].frames > to.frames {
		m.popLanding()
	}
	m.locals, m.frames, m.brackets = m.locals[:to.locals], m.frames[:to.frames], m.brackets[:to.brackets]
	m.pc, m.base, m.env = to.pc, to.base, m.root
}

// Try is the Step of `try fn handler`.
func (m *Machine) Try(args Args) Next {
	body, handler := args.Function(0), args.Function(1)
	if args.Turn() == 0 {
		m.pushLanding(nil)
		return Await(body)
	}
	l := m.popLanding()
	if l.caught == nil {
		return Done()
	}
	thrown := m.thrown
	if m.thrown = value.Unbound(); thrown.Is(value.KindUnbound) {
		thrown = m.NewString(l.caught.Message()).Value()
	}
	m.stack = m.stack[:min(len(m.stack), l.stack)]
	m.Push(thrown)
	return Become(handler)
}

// Throw raises a fault that hands a value to try.
func (m *Machine) Throw(failure *fault.Fault, thrown value.Value) {
	m.thrown = thrown
	failure.Raise()
}

// catch resumes the nearest try, and reports whether one takes the fault.
func (m *Machine) catch(failure *fault.Fault) bool {
	for i := len(m.landings) - 1; i >= 0 && failure.Catchable; i-- {
		if m.landings[i].exit == nil {
			m.landings[i].caught = failure
			m.unwind(m.landings[i])
			return true
		}
	}
	m.thrown = value.Unbound()
	return false
}

// WithBreak is the Step of `with_break fn`.
func (m *Machine) WithBreak(args Args) Next {
	body := args.Function(0)
	if args.Turn() > 0 {
		m.popLanding()
		return Done()
	}
	exit := m.NewEnv(nil, 0, 1)
	exit.Slots[0] = value.Int(len(m.landings))
	m.pushLanding(exit)
	m.Push(value.Closure(code.BreakFunction, exit))
	return Await(body)
}

func (m *Machine) breakOut() {
	index := int(m.env.Slots[0].Number())
	if index >= len(m.landings) || m.landings[index].exit != m.env {
		fault.Runtime("this function leaves a with_break that has already ended").Raise()
	}
	m.unwind(m.landings[index])
}
