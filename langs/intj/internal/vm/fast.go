package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// runFast takes fast paths until an instruction has none or its case is not the common one. Nothing in it can
// fail or allocate. It is one long function that calls no other, because a call would make Go keep pc and
// sp in memory instead of registers.
func (m *Machine) runFast() {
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
		case compile.FastJump:
			pc = int(in.A)
			continue
		case compile.FastJumpIfFalse: // Its condition has pushed a value.
			sp, pc = sp-1, pc+1
			if !stack[sp].IsTrue() {
				pc = int(in.A)
			}
			continue
		case compile.FastGuard:
			if !m.local(&instrs[in.B]).Is(value.KindClosure) {
				pc++
				continue
			}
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
		case compile.FusedArithmeticLocals:
			v = m.local(in)
			goto arithmetic
		case compile.FusedArithmeticConst:
			v = m.program.Constants[in.A]
			goto arithmetic
		case compile.FusedBranchLocals:
			if a, b := m.local(&instrs[pc+3]), m.local(&instrs[pc+2]); a.IsFloat() && b.IsFloat() {
				pc += 6
				if !compile.Operator(instrs[pc-2].B).Holds(a.Float(), b.Float()) {
					pc = int(instrs[pc-1].A)
				}
				continue
			}
		case compile.FusedBranchConst:
			fused := instrs[pc : pc+5]
			if a, b := m.local(&fused[2]), m.program.Constants[fused[1].A]; a.IsFloat() && b.IsFloat() {
				pc += 5
				if !compile.Operator(fused[3].B).Holds(a.Float(), b.Float()) {
					pc = int(fused[4].A)
				}
				continue
			}
		}
		break

	arithmetic:
		if a := m.local(&instrs[pc+1]); a.IsFloat() && v.IsFloat() && sp < len(stack) {
			if n, ok := compile.Operator(instrs[pc+2].B).Apply(a.Float(), v.Float()); ok {
				stack[sp], sp, pc = value.Number(n), sp+1, pc+3
				continue
			}
		}
		break

	use:
		if function, env := v.AsClosure(); env != nil {
			depth := len(m.frames)
			if depth == cap(m.frames) || !m.TrySpend() {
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
