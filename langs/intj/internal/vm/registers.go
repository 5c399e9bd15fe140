package vm

import (
	"math"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	s "github.com/esorun/esorun/langs/intj/internal/specialise"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// pushRoom is the most that one instruction pushes: a barrier and the arguments above it.
const pushRoom = 1 + s.MaxCovering

// runRegisters runs register code until the bytecode has to go on. Each case either does the common work and continues,
// or breaks to [Machine.uncommon]. It is one long function because a call costs as much as an instruction.
func (m *Machine) runRegisters(in *s.Instr) {
	r := m.registers()
	for {
		// What a case hands to the labels below.
		var v value.Value
		var ok bool
		var next *s.Instr
		var base int
		switch in.Op {
		case s.OpMove:
			r[in.Dst], in = r[in.A], in.Next
			continue
		case s.OpConst:
			r[in.Dst], in = in.K, in.Next
			continue
		case s.OpSpend:
			if m.TrySpend(int(in.Steps)) {
				in = in.Next
				continue
			}

		case s.OpPush:
			if m.hasRoomToPush() {
				m.push(in, r)
				in = in.Next
				continue
			}
		case s.OpPushConst:
			if len(m.stack) < cap(m.stack) {
				m.stack, in = append(m.stack, in.K), in.Next
				continue
			}
		case s.OpPop:
			base = len(m.stack) - int(in.Count)
			if base >= 0 && m.pop(in, r) {
				m.stack, in = m.stack[:base], in.Next
				continue
			}
		case s.OpUncover:
			base = len(m.stack) - int(in.Count) - 1
			if base >= 0 && isBarrier(m.stack[base]) && m.pop(in, r) {
				m.stack, m.barriers, in = m.stack[:base], m.barriers-1, in.Next
				continue
			}

		case s.OpIfTrue:
			in = branch(in, r[in.A].IsTrue())
			continue
		case s.OpIfKind:
			in = branch(in, r[in.A].Is(value.Kind(in.Index)))
			continue
		case s.OpIfWhole:
			in = branch(in, r[in.A].IsFloat() && r[in.A].Load() == math.Trunc(r[in.A].Load()))
			continue

		case s.OpAdd:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				r[in.Dst].SetNumber(a.Load() + b.Load())
				in = in.Next
				continue
			}
		case s.OpAddConst:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst].SetNumber(a.Load() + in.K.Load())
				in = in.Next
				continue
			}
		case s.OpSubtract:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				r[in.Dst].SetNumber(a.Load() - b.Load())
				in = in.Next
				continue
			}
		case s.OpSubtractConst:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst].SetNumber(a.Load() - in.K.Load())
				in = in.Next
				continue
			}
		case s.OpMultiply:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				r[in.Dst].SetNumber(a.Load() * b.Load())
				in = in.Next
				continue
			}
		case s.OpMultiplyConst:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst].SetNumber(a.Load() * in.K.Load())
				in = in.Next
				continue
			}
		case s.OpDivide:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				r[in.Dst].SetNumber(a.Load() / b.Load())
				in = in.Next
				continue
			}
		case s.OpDivideConst:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst].SetNumber(a.Load() / in.K.Load())
				in = in.Next
				continue
			}
		case s.OpRemainder:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				if n, ok := compile.WholeRemainder(a.Load(), b.Load()); ok {
					r[in.Dst].SetNumber(n)
					in = in.Next
					continue
				}
			}
		case s.OpRemainderConst:
			// K is whole, so this is exact, unless the quotient has been rounded up and n is negative.
			if a, k := r[in.A].Load(), in.K.Load(); r[in.A].IsFloat() && a >= 0 && a < 1<<53 {
				if n := a - float64(int64(a/k))*k; n >= 0 {
					r[in.Dst].SetNumber(n)
					in = in.Next
					continue
				}
			}
		case s.OpNegate:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst].SetNumber(-a.Load())
				in = in.Next
				continue
			}
		case s.OpAbs:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst].SetNumber(math.Abs(a.Load()))
				in = in.Next
				continue
			}
		case s.OpFloor:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst].SetNumber(math.Floor(a.Load()))
				in = in.Next
				continue
			}
		case s.OpSqrt:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst].SetNumber(math.Sqrt(a.Load()))
				in = in.Next
				continue
			}
		case s.OpMin: // The library treats an infinity with NaN in its own way.
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				if n := min(a.Load(), b.Load()); !math.IsNaN(n) {
					r[in.Dst].SetNumber(n)
					in = in.Next
					continue
				}
			}
		case s.OpMax:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				if n := max(a.Load(), b.Load()); !math.IsNaN(n) {
					r[in.Dst].SetNumber(n)
					in = in.Next
					continue
				}
			}

		case s.OpLength:
			if array := r[in.A].AsArray(); array != nil {
				r[in.Dst], in = value.Int(array.Len()), in.Next
				continue
			}
			if r[in.A].Is(value.KindString) {
				if length, ok := r[in.A].AsString().TryLength(); ok {
					r[in.Dst], in = value.Int(length), in.Next
					continue
				}
			}
		case s.OpGet:
			v = r[in.A]
			goto index
		case s.OpGetFrom:
			v = in.K
			goto index
		case s.OpGetConst:
			if array := r[in.A].AsArray(); array != nil {
				if v, ok = array.TryAt(int(in.Index)); ok {
					goto give
				}
			}
		case s.OpGetField:
			if object := r[in.A].AsObject(); object != nil {
				if v, ok = object.TryGet(value.Field(in.Index)); ok {
					goto give
				}
			}
		case s.OpSetField:
			if object := r[in.A].AsObject(); object != nil {
				if has, _ := object.TryHas(value.Field(in.Index)); has && object.IsRecord() {
					v = r[in.B]
					m.reach(in.Site)
					v = m.WithField(object, value.Field(in.Index), v).Value()
					r = m.registers()
					goto give
				}
			}
		case s.OpPushBack, s.OpGather:
			if array := r[in.A].AsArray(); array != nil && array.TryPushBack(r[in.B]) {
				in = in.Next
				continue
			}

		case s.OpLess:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				if a.Load() < b.Load() {
					goto yes
				}
				goto no
			}
		case s.OpLessConst:
			if a := &r[in.A]; a.IsFloat() {
				if a.Load() < in.K.Load() {
					goto yes
				}
				goto no
			}
		case s.OpLessOrEqual:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				if a.Load() <= b.Load() {
					goto yes
				}
				goto no
			}
		case s.OpLessOrEqualConst:
			if a := &r[in.A]; a.IsFloat() {
				if a.Load() <= in.K.Load() {
					goto yes
				}
				goto no
			}
		case s.OpGreaterConst:
			if a := &r[in.A]; a.IsFloat() {
				if a.Load() > in.K.Load() {
					goto yes
				}
				goto no
			}
		case s.OpGreaterOrEqualConst:
			if a := &r[in.A]; a.IsFloat() {
				if a.Load() >= in.K.Load() {
					goto yes
				}
				goto no
			}
		case s.OpEqual, s.OpUnequal:
			a, b := &r[in.A], &r[in.B]
			isEqual := a.Load() == b.Load()
			if !a.IsFloat() || !b.IsFloat() {
				if isEqual, ok = value.TryEqual(*a, *b); !ok {
					break
				}
			}
			if isEqual == (in.Op == s.OpEqual) {
				goto yes
			}
			goto no
		case s.OpEqualConst:
			if a := &r[in.A]; a.IsFloat() {
				if a.Load() == in.K.Load() {
					goto yes
				}
				goto no
			}
		case s.OpUnequalConst:
			if a := &r[in.A]; a.IsFloat() {
				if a.Load() != in.K.Load() {
					goto yes
				}
				goto no
			}
		case s.OpMatches:
			if r[in.A].Matches(in.K) {
				goto yes
			}
			goto no
		case s.OpDiffers:
			if r[in.A].Matches(in.K) {
				goto no
			}
			goto yes
		case s.OpNot:
			if !r[in.A].IsTrue() {
				goto yes
			}
			goto no
		case s.OpAnd:
			if r[in.A].IsTrue() && r[in.B].IsTrue() {
				goto yes
			}
			goto no
		case s.OpOr:
			if r[in.A].IsTrue() || r[in.B].IsTrue() {
				goto yes
			}
			goto no
		case s.OpHasField:
			if object := r[in.A].AsObject(); object != nil {
				if has, ok := object.TryHas(value.Field(in.Index)); ok {
					if has {
						goto yes
					}
					goto no
				}
			}

		case s.OpArray:
			m.reach(in.Site)
			array, items := m.BlankArray(len(in.Site.Args))
			r = m.registers()
			r.fill(items, in.Site.Args)
			r[in.Dst], in = array.Value(), in.Next
			continue
		case s.OpRecord:
			m.reach(in.Site)
			object, members := m.BlankRecord(in.Site.Shape, len(in.Site.Args))
			r = m.registers()
			r.fill(members, in.Site.Args)
			r[in.Dst], in = object.Value(), in.Next
			continue

		case s.OpCaptured:
			if v = envIn(r[in.A]).Lookup(in.Level, in.Index); !v.Is(value.KindUnbound) {
				goto give
			}
		case s.OpClosure:
			r[in.Dst], in = value.Closure(in.Index, envIn(r[in.A]).Outside(in.Level)), in.Next
			continue
		case s.OpSetSlot:
			envIn(r[in.A]).Slots[in.Index], in = r[in.B], in.Next
			continue

		case s.OpCall:
			v = r[in.Dst]
			function, _ := v.AsClosure()
			next = m.starts[m.program.Functions[function].Address]
			goto call
		case s.OpCallConst:
			v, next = in.K, m.starts[in.Index]
			goto call
		case s.OpReturn:
			if !m.hasRoomToPush() || !m.TrySpend(int(in.Steps)) {
				break
			}
			f := &m.frames[len(m.frames)-1]
			if f.caller == nil {
				m.push(in, r)
				m.locals = m.locals[:m.base]
				m.leave()
				return
			}
			next, base, m.frames = f.caller.Next, f.base, m.frames[:len(m.frames)-1]
			m.base = base
			goto transfer

		case s.OpNextTurn:
			if turn := r[in.B].Load(); turn < r[in.A].Number() && m.TrySpend(int(in.Steps)+1) {
				r[in.B].SetNumber(turn + 1)
				in = in.Next
				continue
			}
		case s.OpNextItem:
			array, turn := r[in.A].AsArray(), r[in.B].Load()
			if v, ok = array.TryAt(int(turn)); !ok {
				v, ok = array.TryRangeAt(turn)
			}
			if ok && isExpected(v, in) && m.TrySpend(int(in.Steps)+1) {
				r[in.B].SetNumber(turn + 1)
				r[in.Dst], in = v, in.Next
				continue
			}
			if !ok && int(turn) >= array.Len() && m.TrySpend(int(in.Steps)) {
				in = in.Else
				continue
			}
		case s.OpThisItem:
			if v, ok = r[in.A].AsArray().TryAt(int(r[in.B].Load()) - 1); ok {
				goto give
			}
			if v, ok = r[in.A].AsArray().TryRangeAt(r[in.B].Load() - 1); ok {
				goto give
			}
		}

	uncommon: // which may move the registers
		if in = m.uncommon(in); in == nil {
			return
		}
		r = m.registers()
		continue

	index: // v by register B
		if key := &r[in.B]; key.IsFloat() && float64(int(key.Load())) == key.Load() {
			if array := v.AsArray(); array != nil {
				if v, ok = array.TryAt(int(key.Load())); ok {
					goto give
				}
			} else if v.Is(value.KindString) {
				if character, ok := m.TryCharacter(v.AsString(), int(key.Load())); ok {
					r[in.Dst], in = character.Value(), in.Next
					continue
				}
			}
		} else if object := v.AsObject(); object != nil && object.IsRecord() && key.AsString() != nil {
			v, _ = object.Get(key.AsString().Text())
			goto give
		}
		goto uncommon

	give: // v, which may be anything
		if !isExpected(v, in) {
			goto uncommon
		}
		r[in.Dst], in = v, in.Next
		continue

	no: // is the result of a test
		r[in.Dst], in = value.Bool(false), in.Else
		continue

	yes:
		r[in.Dst], in = value.Bool(true), in.Next
		continue

	call: // v, whose unit starts at next, if it has one
		base = m.base + int(in.Top)
		if !m.hasRoomToPush() || len(m.frames) == cap(m.frames) || base+s.Registers > cap(m.locals) || !m.TrySpend(int(in.Steps)) {
			goto uncommon
		}
		if in.Covers {
			m.pushBarrier(in, r)
		}
		if depth := len(m.frames); !in.IsTail {
			m.frames = m.frames[:depth+1]
			f := &m.frames[depth]
			f.env, f.caller, f.base, f.tailCall, m.base = nil, in, m.base, in.TailCall, base
		} else if in.TailCall != 0 {
			m.frames[depth-1].tailCall = in.TailCall
		}
		if next == nil {
			m.push(in, r)
			function, env := v.AsClosure()
			m.pc, m.env, m.locals = m.program.Functions[function].Address, env, m.locals[:base]
			return
		}

	transfer: // to the registers of another call. What that would pop first gets there without the stack.
		to, needsEnv := (*registers)(m.locals[base:base+s.Registers]), next.NeedsEnv
		if next.Op != s.OpPop || next.Count != in.Count || in.HasUnknown {
			m.push(in, r)
		} else {
			switch in.Count {
			case 1:
				to[next.A] = r[in.A]
			case 2:
				to[next.A], to[next.B] = r[in.A], r[in.B]
			default:
				to[next.A], to[next.B], to[next.C] = r[in.A], r[in.B], r[in.C]
			}
			next = next.Next
		}
		if needsEnv {
			to[0] = v
		}
		in, r = next, to
	}
}

// push moves the first Count of an instruction's registers to the stack, which has room for all three.
func (m *Machine) push(in *s.Instr, r *registers) {
	if in.Count > 0 {
		n := len(m.stack)
		room := m.stack[:n+s.MaxMoved]
		m.stack, room[n] = m.stack[:n+int(in.Count)], r[in.A]
		if in.Count > 1 {
			room[n+1], room[n+2] = r[in.B], r[in.C]
		}
	}
}

// pop copies the top of the stack to the first Count of an instruction's registers, unless it has a function where that expects none.
func (m *Machine) pop(in *s.Instr, r *registers) bool {
	targets := [s.MaxMoved]s.Register{in.A, in.B, in.C}
	for i, v := range m.stack[len(m.stack)-int(in.Count):] {
		if v.Is(value.KindClosure) && (in.Expects>>i&1 != 0 || isBarrier(v)) {
			return false
		}
		r[targets[i]] = v
	}
	return true
}

func isExpected(v value.Value, in *s.Instr) bool { return !v.Is(value.KindClosure) || in.Expects == 0 }

func (m *Machine) hasRoomToPush() bool { return len(m.stack)+pushRoom <= cap(m.stack) }

func branch(in *s.Instr, holds bool) *s.Instr {
	if holds {
		return in.Next
	}
	return in.Else
}
