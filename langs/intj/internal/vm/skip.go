package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// skip runs the words that the debugger need not see, until an instruction has no fast path or its case is not the
// common one. Nothing in it can fail or allocate. It is one long function that calls no other, because a call would make Go keep
// pc and sp in memory instead of registers.
func (m *Machine) skip() {
	instrs, pc := m.program.Code, int(m.pc)
	stack, sp := m.stack[:cap(m.stack)], len(m.stack)
	for {
		var v value.Value // what the instruction gives, for push or use
		in := &instrs[pc]
		switch in.FastPath {
		case compile.FastConst:
			v = m.program.Constants[in.A]
			goto push
		case compile.FastLocal:
			v = m.local(in)
			goto use
		case compile.FastCaptured:
			env := m.env
			if env.Level > in.B {
				env = env.Parent
			}
			if env.Level == in.B {
				v = env.Slots[in.A]
				goto use
			}
		case compile.FastGlobal:
			v = m.globals[in.A]
			goto use
		case compile.FastImported:
			if m.modules[in.B] == loaded {
				v = m.globals[in.A]
				goto use
			}
		case compile.FastClosure:
			if in.B == compile.None || m.env.Level == m.program.Functions[in.B].Level {
				v = value.Closure(in.A, m.env)
				goto push
			}
		case compile.FastBindShared:
			if m.env.Level == in.B {
				break
			}
			fallthrough
		case compile.FastBind:
			if n := len(m.locals); sp > 0 && n < cap(m.locals) {
				sp, pc = sp-1, pc+1
				m.locals = m.locals[:n+1]
				m.locals[n] = stack[sp]
				continue
			}
		case compile.FastReturn:
			if m.IsDue() {
				break // The way out of a deep recursion can be long, and spends no step.
			}
			caller := &m.frames[len(m.frames)-1]
			m.frames = m.frames[:len(m.frames)-1]
			m.locals = m.locals[:m.base]
			pc, m.base, m.env = int(caller.pc), caller.base, caller.env
			continue
		case compile.FastWord:
			if m.mayPass() {
				m.wordsLeft, pc = m.wordsLeft-1, pc+1
				continue
			}
		case compile.FastDup:
			if sp > 0 {
				v = stack[sp-1]
				goto push
			}
		case compile.FastSwap:
			if sp > 1 {
				stack[sp-1], stack[sp-2], pc = stack[sp-2], stack[sp-1], pc+1
				continue
			}
		case compile.FastPop:
			if sp > 0 {
				sp, pc = sp-1, pc+1
				continue
			}
		case compile.FastArithmetic:
			if sp > 1 && stack[sp-1].IsFloat() && stack[sp-2].IsFloat() {
				if n, ok := compile.Operator(in.B).Apply(stack[sp-1].Float(), stack[sp-2].Float()); ok {
					stack[sp-2], sp, pc = value.Number(n), sp-1, pc+1
					continue
				}
			}
		case compile.FastCompare:
			if sp > 1 && stack[sp-1].IsFloat() && stack[sp-2].IsFloat() {
				holds := compile.Operator(in.B).Holds(stack[sp-1].Float(), stack[sp-2].Float())
				stack[sp-2], sp, pc = value.Bool(holds), sp-1, pc+1
				continue
			}
		}
		break

	use:
		if function, env := v.AsClosure(); env != nil {
			depth := len(m.frames)
			if depth == cap(m.frames) || !m.TrySpend(1) {
				break
			}
			if in.IsTail {
				m.locals = m.locals[:m.base]
				m.frames[depth-1].tailCall = int32(pc)
			} else {
				m.frames = m.frames[:depth+1]
				m.frames[depth] = frame{env: m.env, base: m.base, pc: int32(pc + 1)}
				m.base = len(m.locals)
			}
			pc, m.env = int(m.program.Functions[function].Address), env
			continue
		}
		if v.Is(value.KindUnbound) {
			break
		}

	push:
		if sp == len(stack) {
			break
		}
		stack[sp], sp, pc = v, sp+1, pc+1
	}
	m.pc, m.stack = int32(pc), m.stack[:sp]
}

func (m *Machine) local(in *compile.Instr) value.Value { return m.locals[m.base+int(in.A)] }
