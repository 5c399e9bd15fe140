package vm

import (
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/specialise"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// registers are those of one call.
type registers [specialise.Registers]value.Value

func (m *Machine) registers() *registers {
	return (*registers)(m.locals[m.base : m.base+specialise.Registers])
}

// read returns an operand that is a register or a constant.
func (r *registers) read(o *specialise.Operand) value.Value {
	if o.Kind == specialise.Constant {
		return o.Value
	}
	return r[o.Register]
}

// reach is called before anything that can fail or allocate. The registers may move.
func (m *Machine) reach(site *specialise.Site) {
	m.site, m.height = site, len(m.stack)
	m.Safepoint()
	if m.mayShrink {
		m.locals = m.locals[:m.base+site.Top]
		m.shrink()
	}
}

// uncommon carries out an instruction in a case that [Machine.runRegisters] leaves alone. It returns the next, or nil if the
// bytecode goes on.
func (m *Machine) uncommon(in *specialise.Instr) *specialise.Instr {
	switch in.Op {
	case specialise.OpSpend, specialise.OpPush, specialise.OpPushConst, specialise.OpCall, specialise.OpCallConst, specialise.OpReturn:
		m.makeRoom(in, int(in.Steps))
		return in
	case specialise.OpNextTurn, specialise.OpNextItem:
		return m.nextTurn(in)
	case specialise.OpExit, specialise.OpPop, specialise.OpCaptured:
		m.exitBefore(in)
		return nil
	case specialise.OpUncover:
		m.uncover(in)
		return nil
	case specialise.OpCallBuiltin:
		return m.callOnStack(in)
	case specialise.OpOwnEnv: // Nothing has run yet, so the state is still that of the bytecode.
		m.locals = m.locals[:m.base+int(in.Dst)]
		m.ownEnv(m.program.Functions[in.Index])
		m.registers()[in.Dst] = m.env.Value()
		return in.Next
	}

	m.reach(in.Site)
	r := m.registers()
	switch in.Op {
	case specialise.OpLiteral:
		r[in.Dst] = m.Copy(in.K)
	case specialise.OpOpen:
		m.Open()
	case specialise.OpCloseArray:
		m.Spend(int(in.Steps))
		m.CloseArray()
		r[in.Dst] = m.Pop("")
	case specialise.OpCloseObject:
		m.Spend(int(in.Steps))
		m.CloseObject()
		r[in.Dst] = m.Pop("")
	case specialise.OpNewEnv:
		env := m.NewEnv(envIn(r[in.A]).Outside(in.Index), in.Level, len(in.Site.Args))
		r.fill(env.Slots, in.Site.Args)
		r[in.Dst] = env.Value()
	case specialise.OpGatherer:
		r[in.Dst] = m.ArrayWithRoom(int(in.Count) * r[in.A].AsArray().Len()).Value()
	case specialise.OpGather:
		m.PushBack(r[in.A].AsArray(), r[in.B])
	case specialise.OpThisItem:
		r[in.Dst] = r[in.A].AsArray().At(int(r[in.B].Float()) - 1)
	case specialise.OpGet, specialise.OpGetConst, specialise.OpGetFrom:
		if array := r.read(&in.Site.Args[1]).AsArray(); array != nil {
			m.Settle(array)
		}
		return m.operate(in)
	case specialise.OpGetField, specialise.OpSetField, specialise.OpHasField:
		if object := r[in.A].AsObject(); object != nil {
			m.LearnField(object, value.Field(in.Index), in.K.AsString().Text())
		}
		fallthrough
	default:
		return m.operate(in)
	}
	return in.Next
}

func (r *registers) fill(values []value.Value, operands []specialise.Operand) {
	for i := range operands {
		values[i] = r.read(&operands[i])
	}
}

// operate has the builtin of an instruction do its work.
func (m *Machine) operate(in *specialise.Instr) *specialise.Instr {
	site, r := in.Site, m.registers()
	below := len(m.stack)
	if below+len(site.Args) > cap(m.stack) {
		m.stack = value.Reserve(m.Meter, m.stack, len(site.Args))
	}
	m.stack = m.stack[:below+len(site.Args)]
	r.fill(m.stack[below:], site.Args)

	// The steps so far count toward the limit, but it is a later instruction that adds them for good.
	m.current = site.Address
	m.Spend(site.Steps)
	builtin := &m.builtins[site.Builtin]
	result := builtin.Call(m, Args{builtin, m.stack[below:]})
	m.stack = m.stack[:below]
	if in.Expects != 0 && result.Is(value.KindClosure) {
		m.noteSurprise(site.Unit, site.Address, in.Expects)
		m.Push(result)
		m.exit()
		m.pc++
		return nil
	}
	m.Steps -= int64(site.Steps)
	if builtin.Effect != compile.ReturnsNothing {
		r[in.Dst] = result
	}
	if in.Else != nil && !result.IsTrue() {
		return in.Else
	}
	return in.Next
}

// makeRoom lets an instruction that calls, pushes or counts steps take its common case, or else raises a limit.
func (m *Machine) makeRoom(in *specialise.Instr, steps int) {
	m.site, m.height, m.locals = in.Site, len(m.stack), m.locals[:m.base+in.Site.Top]
	m.Safepoint()
	m.Spend(steps)
	m.Steps -= int64(steps)
	m.stack, m.frames = value.Reserve(m.Meter, m.stack, pushRoom), value.Reserve(m.Meter, m.frames, 1)
	m.locals = value.Reserve(m.Meter, m.locals, specialise.Registers)
}

// exitBefore leaves an instruction's word to the bytecode, and notes if that is because of a function.
func (m *Machine) exitBefore(in *specialise.Instr) {
	surprise := in.Expects
	switch in.Op {
	case specialise.OpPop:
		surprise = m.functionsAmong(in)
	case specialise.OpCaptured:
		if in.IsHoisted {
			surprise = specialise.SurpriseHoisted
		} else if !envIn(m.registers()[in.A]).Lookup(in.Level, in.Index).Is(value.KindClosure) {
			surprise = 0
		}
	}
	if surprise != 0 {
		m.noteSurprise(in.Site.Unit, in.Site.Address, surprise)
	}
	m.reach(in.Site)
	m.Steps += int64(in.Site.Steps)
	m.exit()
	m.execute() // Or else a unit that exits at its start would never get on.
}

// functionsAmong returns which of the values that an instruction pops are functions that it did not expect.
func (m *Machine) functionsAmong(in *specialise.Instr) (surprise specialise.Surprise) {
	for i := range int(in.Count) {
		if at := len(m.stack) - int(in.Count) + i; at >= 0 && m.stack[at].Is(value.KindClosure) && !isBarrier(m.stack[at]) {
			surprise |= 1 << i
		}
	}
	return surprise & in.Expects
}

// nextTurn starts a turn of a loop, or ends that.
func (m *Machine) nextTurn(in *specialise.Instr) *specialise.Instr {
	m.site, m.height = in.Site, len(m.stack)
	m.Spend(int(in.Steps))
	r := m.registers()
	turn, array := r[in.B].Float(), r[in.A].AsArray()
	if array == nil && turn >= r[in.A].Number() || array != nil && turn >= float64(array.Len()) {
		return in.Else
	}
	m.Spend(1)
	r[in.B] = value.Number(turn + 1)
	if array == nil {
		return in.Next
	}
	item := array.At(int(turn))
	if in.Expects == 0 || !item.Is(value.KindClosure) {
		r[in.Dst] = item
		return in.Next
	}
	m.noteSurprise(in.Site.Unit, in.Index, in.Expects)
	m.exit()
	m.Push(item)
	function, env := m.locals[m.base+stateSlots].AsClosure()
	m.enter(m.program.Functions[function].Address, env, false)
	return nil
}

// callOnStack calls a builtin whose arguments are on the real stack. One that has a Resume runs in the bytecode.
func (m *Machine) callOnStack(in *specialise.Instr) *specialise.Instr {
	builtin := &m.builtins[in.Index]
	below := len(m.stack) - len(builtin.Params)
	if builtin.Resume == nil {
		m.reach(in.Site)
		m.current = in.Site.Address
		m.Spend(int(in.Steps))
		builtin.Call(m, Args{builtin, m.stack[below:]})
		return in.Next
	}
	m.makeRoom(in, int(in.Steps)+1)
	m.Steps += int64(in.Steps) + 1
	m.frames = append(m.frames, frame{caller: in, base: m.base, tailCall: in.TailCall})
	m.base += int(in.Top)
	m.locals = append(append(m.locals[:m.base], value.Int(0), value.Int(0)), m.stack[below:]...)
	m.stack, m.pc, m.env = m.stack[:below], compile.FirstResume+in.Index, m.root
	return nil
}
