package vm

import (
	"math"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	s "github.com/esorun/esorun/langs/intj/internal/specialise"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// runRegisters runs register code until the bytecode has to go on. Each case either does the common work and continues,
// or breaks to [Machine.uncommon]. It is one long function because a call costs as much as an instruction.
func (m *Machine) runRegisters(in *s.Instr) {
	r := m.registers()
	for {
		var v value.Value // for give
		var holds bool    // for decide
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
			if len(m.stack)+s.MaxMoved <= cap(m.stack) {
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
			below := len(m.stack) - int(in.Count)
			if below < 0 {
				break
			}
			popped := m.stack[below:]
			if r[in.A] = popped[0]; r[in.A].Is(value.KindClosure) && in.Expects&1 != 0 {
				break
			}
			if len(popped) > 1 {
				if r[in.B] = popped[1]; r[in.B].Is(value.KindClosure) && in.Expects&2 != 0 {
					break
				}
			}
			if len(popped) > 2 {
				if r[in.C] = popped[2]; r[in.C].Is(value.KindClosure) && in.Expects&4 != 0 {
					break
				}
			}
			m.stack, in = m.stack[:below], in.Next
			continue

		case s.OpIfTrue:
			holds = r[in.A].IsTrue()
			goto branch
		case s.OpIfKind:
			holds = r[in.A].Is(value.Kind(in.Index))
			goto branch
		case s.OpIfWhole:
			holds = r[in.A].IsFloat() && r[in.A].Float() == math.Trunc(r[in.A].Float())
			goto branch

		case s.OpAdd:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				r[in.Dst], in = value.Number(a.Float()+b.Float()), in.Next
				continue
			}
		case s.OpAddConst:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst], in = value.Number(a.Float()+in.K.Float()), in.Next
				continue
			}
		case s.OpSubtract:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				r[in.Dst], in = value.Number(a.Float()-b.Float()), in.Next
				continue
			}
		case s.OpSubtractConst:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst], in = value.Number(a.Float()-in.K.Float()), in.Next
				continue
			}
		case s.OpMultiply:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				r[in.Dst], in = value.Number(a.Float()*b.Float()), in.Next
				continue
			}
		case s.OpMultiplyConst:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst], in = value.Number(a.Float()*in.K.Float()), in.Next
				continue
			}
		case s.OpDivide:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				r[in.Dst], in = value.Number(a.Float()/b.Float()), in.Next
				continue
			}
		case s.OpDivideConst:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst], in = value.Number(a.Float()/in.K.Float()), in.Next
				continue
			}
		case s.OpRemainder:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				if n, ok := compile.WholeRemainder(a.Float(), b.Float()); ok {
					r[in.Dst], in = value.Number(n), in.Next
					continue
				}
			}
		case s.OpRemainderConst:
			if a := &r[in.A]; a.IsFloat() {
				if n, ok := compile.WholeRemainder(a.Float(), in.K.Float()); ok {
					r[in.Dst], in = value.Number(n), in.Next
					continue
				}
			}
		case s.OpNegate:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst], in = value.Number(-a.Float()), in.Next
				continue
			}
		case s.OpAbs:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst], in = value.Number(math.Abs(a.Float())), in.Next
				continue
			}
		case s.OpFloor:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst], in = value.Number(math.Floor(a.Float())), in.Next
				continue
			}
		case s.OpSqrt:
			if a := &r[in.A]; a.IsFloat() {
				r[in.Dst], in = value.Number(math.Sqrt(a.Float())), in.Next
				continue
			}
		case s.OpMin: // The library treats an infinity with NaN in its own way.
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				if n := min(a.Float(), b.Float()); !math.IsNaN(n) {
					r[in.Dst], in = value.Number(n), in.Next
					continue
				}
			}
		case s.OpMax:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				if n := max(a.Float(), b.Float()); !math.IsNaN(n) {
					r[in.Dst], in = value.Number(n), in.Next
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
				if v, holds = array.TryAt(int(in.Index)); holds {
					goto give
				}
			}
		case s.OpGetField:
			if object := r[in.A].AsObject(); object != nil {
				if v, holds = object.TryGet(value.Field(in.Index)); holds {
					goto give
				}
			}
		case s.OpSetField:
			if object := r[in.A].AsObject(); object != nil {
				if has, _ := object.TryHas(value.Field(in.Index)); has {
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
				holds = a.Float() < b.Float()
				goto decide
			}
		case s.OpLessConst:
			if a := &r[in.A]; a.IsFloat() {
				holds = a.Float() < in.K.Float()
				goto decide
			}
		case s.OpLessOrEqual:
			if a, b := &r[in.A], &r[in.B]; a.IsFloat() && b.IsFloat() {
				holds = a.Float() <= b.Float()
				goto decide
			}
		case s.OpLessOrEqualConst:
			if a := &r[in.A]; a.IsFloat() {
				holds = a.Float() <= in.K.Float()
				goto decide
			}
		case s.OpGreaterConst:
			if a := &r[in.A]; a.IsFloat() {
				holds = a.Float() > in.K.Float()
				goto decide
			}
		case s.OpGreaterOrEqualConst:
			if a := &r[in.A]; a.IsFloat() {
				holds = a.Float() >= in.K.Float()
				goto decide
			}
		case s.OpEqual, s.OpUnequal:
			v = r[in.B]
			goto equate
		case s.OpEqualConst, s.OpUnequalConst:
			v = in.K
			goto equate
		case s.OpNot:
			holds = !r[in.A].IsTrue()
			goto decide
		case s.OpAnd:
			holds = r[in.A].IsTrue() && r[in.B].IsTrue()
			goto decide
		case s.OpOr:
			holds = r[in.A].IsTrue() || r[in.B].IsTrue()
			goto decide
		case s.OpHasField:
			if object := r[in.A].AsObject(); object != nil {
				if has, ok := object.TryHas(value.Field(in.Index)); ok {
					holds = has
					goto decide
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
			goto call
		case s.OpCallConst:
			v = in.K
			goto call
		case s.OpReturn:
			if len(m.stack)+s.MaxMoved > cap(m.stack) || !m.TrySpend(int(in.Steps)) {
				break
			}
			m.push(in, r)
			f := &m.frames[len(m.frames)-1]
			if f.caller == nil {
				m.site, m.locals = nil, m.locals[:m.base]
				m.leave()
				return
			}
			in, m.base, m.frames = f.caller.Next, f.base, m.frames[:len(m.frames)-1]
			r = m.registers()
			continue

		case s.OpNextTurn:
			if turn := r[in.B].Float(); turn < r[in.A].Number() && m.TrySpend(int(in.Steps)+1) {
				r[in.B], in = value.Number(turn+1), in.Next
				continue
			}
		case s.OpNextItem:
			turn := r[in.B].Float()
			if item, ok := r[in.A].AsArray().TryAt(int(turn)); ok && isExpected(item, in) && m.TrySpend(int(in.Steps)+1) {
				r[in.Dst], r[in.B], in = item, value.Number(turn+1), in.Next
				continue
			}
		case s.OpThisItem:
			v = r[in.A].AsArray().At(int(r[in.B].Float()) - 1)
			r[in.Dst], in = v, in.Next
			continue
		}

	uncommon:
		if in = m.uncommon(in); in == nil {
			m.site = nil
			return
		}
		r = m.registers()
		continue

	index:
		if key := &r[in.B]; key.IsFloat() && float64(int(key.Float())) == key.Float() {
			if array := v.AsArray(); array != nil {
				if v, holds = array.TryAt(int(key.Float())); holds {
					goto give
				}
			} else if v.Is(value.KindString) {
				if character, ok := m.TryCharacter(v.AsString(), int(key.Float())); ok {
					r[in.Dst], in = character.Value(), in.Next
					continue
				}
			}
		}
		goto uncommon

	give:
		if !isExpected(v, in) {
			goto uncommon
		}
		r[in.Dst], in = v, in.Next
		continue

	equate:
		if a := r[in.A]; a.IsFloat() && v.IsFloat() {
			holds = a.Float() == v.Float()
		} else if isEqual, ok := value.TryEqual(a, v); ok {
			holds = isEqual
		} else {
			goto uncommon
		}
		holds = holds == (in.Op < s.OpUnequal)

	decide:
		if holds {
			r[in.Dst], in = value.Bool(true), in.Next
		} else {
			r[in.Dst], in = value.Bool(false), in.Else
		}
		continue

	branch:
		if holds {
			in = in.Next
		} else {
			in = in.Else
		}
		continue

	call:
		depth, base := len(m.frames), m.base+int(in.Top)
		if len(m.stack)+s.MaxMoved > cap(m.stack) || depth == cap(m.frames) || base+s.Registers > cap(m.locals) || !m.TrySpend(int(in.Steps)) {
			goto uncommon
		}
		m.push(in, r)
		if !in.IsTail {
			m.frames = m.frames[:depth+1]
			m.frames[depth], m.base = frame{caller: in, base: m.base, tailCall: in.TailCall}, base
		} else if in.TailCall != 0 {
			m.frames[depth-1].tailCall = in.TailCall
		}
		function, env := v.AsClosure()
		address := m.program.Functions[function].Address
		if in = m.starts[address]; in == nil {
			m.site, m.pc, m.env, m.locals = nil, address, env, m.locals[:base]
			return
		}
		r = m.registers()
		r[0] = v
	}
}

// push moves the first Count of an instruction's registers to the stack, which has room for all three.
func (m *Machine) push(in *s.Instr, r *registers) {
	if in.Count > 0 {
		room := m.stack[len(m.stack):][:s.MaxMoved]
		room[0] = r[in.A]
		if in.Count > 1 {
			room[1], room[2] = r[in.B], r[in.C]
		}
		m.stack = m.stack[:len(m.stack)+int(in.Count)]
	}
}

func isExpected(v value.Value, in *s.Instr) bool { return !v.Is(value.KindClosure) || in.Expects == 0 }
