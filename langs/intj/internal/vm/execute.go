package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// execute carries out the next instruction.
func (m *Machine) execute() {
	in := m.program.Code[m.pc]
	m.current = m.pc
	m.pc++
	m.Poll()
	m.Safepoint()
	if m.mayShrink {
		m.shrink()
	}
	switch in.Op {
	case compile.OpConst:
		m.Push(m.program.Constants[in.A])
	case compile.OpLiteral:
		m.Push(m.Copy(m.program.Constants[in.A]))
	case compile.OpLocal, compile.OpCaptured, compile.OpGlobal, compile.OpImported, compile.OpUnknown:
		m.useName(in)
	case compile.OpBind, compile.OpBindShared, compile.OpBindGlobal:
		m.bind(in)
	case compile.OpClosure:
		if in.B != compile.None {
			m.ownEnv(m.program.Functions[in.B])
		}
		m.Push(value.Closure(in.A, m.env))
	case compile.OpCall:
		m.callBuiltin(in.A, in.IsTail)
	case compile.OpReturn:
		m.leave()
	case compile.OpOpen:
		m.Open()
	case compile.OpCloseArray:
		m.CloseArray()
	case compile.OpCloseObject:
		m.CloseObject()
	case compile.OpImport:
		m.beginImport(in.A)
	case compile.OpLoaded:
		m.endImport(in.A)
	case compile.OpJump:
		m.pc = in.A
	case compile.OpJumpIfFalse:
		if !m.Pop("to test").IsTrue() {
			m.pc = in.A
		}
	case compile.OpGuard:
		if v := m.slot(m.program.Code[in.B]); v.Is(value.KindClosure) || v.Is(value.KindUnbound) {
			m.pc = in.A
		}
	case compile.OpWord:
		if m.Debugger != nil {
			m.showWord()
		}
	case compile.OpResume:
		m.resume(in.A)
	case compile.OpBreak:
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

// enter jumps to a function. Unless that is a tail call, it pushes a frame first.
func (m *Machine) enter(address int32, env *value.Env, isTail bool) {
	if !isTail {
		m.frames = value.Append(m.Meter, m.frames, frame{env: m.env, base: m.base, pc: m.pc})
		m.base = len(m.locals)
	}
	m.pc, m.env, m.locals = address, env, m.locals[:m.base]
}

// noteTailCall keeps the present word for the backtrace when it has no frame of its own.
func (m *Machine) noteTailCall() { m.frames[len(m.frames)-1].tailCall = m.current }

func (m *Machine) leave() {
	caller := m.frames[len(m.frames)-1]
	m.frames, m.locals = m.frames[:len(m.frames)-1], m.locals[:m.base]
	m.pc, m.base, m.env = caller.pc, caller.base, caller.env
	if caller.caller != nil {
		m.returnsTo, m.env = caller.caller.Next, m.root
	}
}

// Open starts an array or an object, by pushing a marker.
func (m *Machine) Open() {
	marker := m.NewMarker()
	m.brackets = value.Append(m.Meter, m.brackets, marker)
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
	m.brackets = m.brackets[:last]
	if marker < 0 {
		value.Errorf("the code of this array or object took the marker at its start off the stack").
			WithHint("to use a value from outside the brackets, bind it to a name first").Raise()
	}
	return marker
}
