package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// step carries out the next instruction.
func (m *Machine) step() {
	in := m.program.Code[m.pc]
	m.at = m.pc
	m.pc++
	m.Poll()
	if m.Settle(); m.mayShrink {
		m.shrink()
	}
	switch in.Op {
	case code.Const:
		m.Push(m.program.Constants[in.A])
	case code.Literal:
		m.Push(m.Copy(m.program.Constants[in.A]))
	case code.Local, code.Captured, code.Global, code.Imported, code.Unknown:
		m.useName(in)
	case code.Bind, code.BindShared, code.BindGlobal:
		m.bind(in)
	case code.Closure:
		if in.B != code.None {
			m.ownEnv(m.program.Functions[in.B])
		}
		m.Push(value.Closure(in.A, m.env))
	case code.Call:
		m.callBuiltin(in.A, in.IsTail)
	case code.Return:
		m.leave()
	case code.Open:
		m.Open()
	case code.CloseArray:
		m.CloseArray()
	case code.CloseObject:
		m.CloseObject()
	case code.Import:
		m.beginImport(in.A)
	case code.Loaded:
		m.endImport(in.A)
	case code.Jump:
		m.pc = in.A
	case code.JumpIfFalse:
		if !m.Pop("to test").IsTrue() {
			m.pc = in.A
		}
	case code.Guard:
		if v := m.slot(m.program.Code[in.B]); v.Is(value.KindClosure) || v.Is(value.KindUnbound) {
			m.pc = in.A
		}
	case code.Word:
		if m.Debugger != nil {
			m.Debugger(Stop{machine: m, offset: in.A})
		}
	case code.Resume:
		m.resume(in.A)
	case code.Break:
		m.breakOut()
	}
}

// use calls a function, or pushes any other value.
func (m *Machine) use(v value.Value, isTail bool) {
	function, env := v.AsClosure()
	if env == nil {
		m.Push(v)
		return
	}
	m.Spend(1)
	m.enter(m.program.Functions[function].Address, env, isTail)
}

func (m *Machine) enter(address int32, env *value.Env, isTail bool) {
	if !isTail {
		m.frames = meter.Append(m.Meter, m.frames, frame{env: m.env, base: m.base, pc: m.pc})
		m.base = len(m.locals)
	}
	m.pc, m.env, m.locals = address, env, m.locals[:m.base]
}

// noteTailCall keeps the present word for the chain of calls when it has no frame of its own.
func (m *Machine) noteTailCall() { m.frames[len(m.frames)-1].via = m.at }

func (m *Machine) leave() {
	caller := m.frames[len(m.frames)-1]
	m.frames, m.locals = m.frames[:len(m.frames)-1], m.locals[:m.base]
	m.pc, m.base, m.env = caller.pc, caller.base, caller.env
}

// Open starts an array or an object, by pushing a marker.
func (m *Machine) Open() {
	marker := m.NewMarker()
	m.brackets = meter.Append(m.Meter, m.brackets, marker)
	m.Push(marker)
}

// CloseArray replaces the marker of the last Open, and all above it, with an array.
func (m *Machine) CloseArray() {
	marker := m.closeBracket()
	m.stack = append(m.stack[:marker], m.NewArray(m.stack[marker+1:]).Value())
}

// CloseObject replaces the marker of the last Open, and all above it, with an object.
func (m *Machine) CloseObject() {
	marker := m.closeBracket()
	m.stack = append(m.stack[:marker], m.ObjectOfPairs(m.stack[marker+1:]).Value())
}

func (m *Machine) closeBracket() (marker int) {
	last := len(m.brackets) - 1
	for marker = len(m.stack) - 1; marker >= 0 && m.stack[marker] != m.brackets[last]; marker-- {
		m.Poll()
	}
	if m.brackets = m.brackets[:last]; marker < 0 {
		fault.Runtime("the code of this array or object took the marker at its start off the stack").
			WithHint("to use a value from outside the brackets, bind it to a name first").Raise()
	}
	return marker
}
