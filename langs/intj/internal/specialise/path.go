package specialise

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/value"
)

const (
	maxStack = 40 // operands above the real stack

	// maxLive bounds the registers in use at the start of a word, which leaves enough for what any one word needs.
	maxLive = Registers - 3*maxStack - 8
)

// path is one way through the code so far: its state, and the loose ends of its instructions.
type path struct {
	Snapshot
	links []**Instr // that are to point to the next instruction

	// last is the instruction before, if nothing else leads here and all that it does is to compute its Dst.
	last *Instr

	pulled  int // how many values it has taken off the real stack
	spilled int // and put there

	// held are the operands that the present word has taken off the stack, and still needs.
	held []Operand
}

// fork returns a path with the state of p that starts at a link.
func (p *path) fork(link **Instr) *path {
	return &path{Snapshot: p.Snapshot, links: []**Instr{link}, pulled: p.pulled, spilled: p.spilled}
}

func (p *path) push(operands ...Operand) { p.Stack = slices.Concat(p.Stack, operands) }

// top returns the last operands of the stack.
func (p *path) top(count int) []Operand { return p.Stack[len(p.Stack)-count:] }

// pop removes the last operands of the stack, which [translator.need] has put there.
func (p *path) pop(count int) []Operand {
	operands := p.top(count)
	p.Stack = p.Stack[:len(p.Stack)-count]
	return operands
}

func (p *path) replace(index int, o Operand) {
	p.Stack = slices.Clone(p.Stack)
	p.Stack[index] = o
}

// linkTo ends p at an instruction.
func (p *path) linkTo(in *Instr) {
	for _, link := range p.links {
		*link = in
	}
	p.links, p.last = nil, nil
}

// label returns a pointer that will be set to the next instruction.
func (p *path) label() **Instr {
	label := new(*Instr)
	p.links, p.last = append(p.links, label), nil
	return label
}

func (t *translator) emit(p *path, in Instr) *Instr {
	t.unit.Size++
	p.linkTo(&in)
	p.links = []**Instr{&in.Next}
	return &in
}

// branch emits an instruction that has two ways out. P takes the first, and the result the other.
func (t *translator) branch(p *path, in Instr) (otherwise *path) {
	return p.fork(&t.emit(p, in).Else)
}

// compute emits an instruction with a result in a free register, which may be one that it reads.
func (t *translator) compute(p *path, kind OperandKind, in Instr) Operand {
	live := t.live(p)
	in.Dst = live.take()
	p.last = t.emit(p, in)
	return Operand{Kind: kind, Register: in.Dst}
}

func (t *translator) live(p *path, more ...Operand) RegisterSet {
	p.time = t.clock
	return p.live(slices.Concat(p.held, more)...)
}

// site returns the present state for an instruction that also reads some operands.
func (t *translator) site(p *path, args ...Operand) *Site {
	live := t.live(p, args...)
	return &Site{Snapshot: p.Snapshot, Unit: t.unit, Live: live, Top: live.Top(), Args: args}
}

// exit ends p: the bytecode takes over at its word. Unless surprise is 0, the run has met one by getting there.
func (t *translator) exit(p *path, surprise Surprise) {
	t.emit(p, Instr{Op: OpExit, Expects: surprise, Site: t.site(p)})
}

// counting returns an instruction with the steps that p has not counted yet, which it is to count, and its site.
func (t *translator) counting(p *path, in Instr, args ...Operand) Instr {
	in.Steps, in.Site = uint16(p.Steps), t.site(p, args...)
	p.Steps = 0
	return in
}

// inRegister returns a register with the value of an operand. The caller holds it, or else uses it at once.
func (t *translator) inRegister(p *path, o Operand) Operand {
	switch o = t.made(p, o); {
	case o.Kind != Constant:
		return o
	case o.Value.Is(value.KindClosure):
		return t.compute(p, Unknown, Instr{Op: OpConst, K: o.Value})
	}
	return t.compute(p, Data, Instr{Op: OpConst, K: o.Value})
}

// made returns an operand as a register or a constant, for an instruction to read. So it makes a closure.
func (t *translator) made(p *path, o Operand) Operand {
	if o.Kind != Closure {
		return o
	}
	env := t.envOf(o.Scope)
	if _, real := env.Value.AsClosure(); env.Kind == Constant {
		return Operand{Kind: Constant, Value: value.Closure(o.Function, real)}
	}
	return t.compute(p, Unknown, Instr{Op: OpClosure, A: env.Register, Index: o.Function, Level: o.Scope.Beyond})
}

// madeAll is [translator.made] for the top of the stack, which stays as it is. It holds the results.
func (t *translator) madeAll(p *path, count int) []Operand {
	first := len(p.held)
	for _, o := range p.top(count) {
		o = t.made(p, o)
		p.held = append(p.held, o)
	}
	return slices.Clone(p.held[first:])
}

// need makes sure that so many values are operands, none of them a marker. If the real stack lacks them, the code exits.
func (t *translator) need(p *path, count int) {
	if slices.ContainsFunc(p.top(min(count, len(p.Stack))), isMarker) {
		t.spill(p, 0)
	}
	for len(p.Stack) < count {
		pulled := t.pop(p, Instr{Op: OpPop, Count: uint8(min(count-len(p.Stack), MaxMoved)), Site: t.site(p)})
		p.Stack, p.pulled = append(pulled, p.Stack...), p.pulled+len(pulled)
	}
}

// pop emits an instruction that moves values from the real stack to free registers, and returns those.
func (t *translator) pop(p *path, in Instr) []Operand {
	live, popped := in.Site.Live, make([]Operand, in.Count)
	for i, register := range in.moved()[:in.Count] {
		*register = live.take()
		popped[i] = Operand{Kind: Unknown, Register: *register}
		if !t.hasSurprised(p.Address, 1<<i) {
			popped[i].Kind, in.Expects = Data, in.Expects|1<<i
		}
	}
	t.emit(p, in)
	return popped
}

func isMarker(o Operand) bool { return o.Kind == Marker }

func (in *Instr) moved() []*Register { return []*Register{&in.A, &in.B, &in.C} }

// spill puts all but the last so many operands on the real stack.
func (t *translator) spill(p *path, kept int) {
	for len(p.Stack) > kept {
		if first := p.Stack[0]; first.Kind == Marker {
			t.emit(p, Instr{Op: OpOpen, Site: t.site(p)})
			p.Stack, p.spilled = p.Stack[1:], p.spilled+1
		} else if first = t.made(p, first); first.Kind == Constant {
			t.emit(p, Instr{Op: OpPushConst, K: first.Value, Site: t.site(p)})
			p.Stack, p.spilled = p.Stack[1:], p.spilled+1
		} else {
			p.replace(0, first)
			in := Instr{Op: OpPush, Site: t.site(p)}
			p.moveOut(&in, len(p.Stack)-kept)
			t.emit(p, in)
		}
	}
}

// spillMost is spill for an instruction that can push the last few itself, if they are in registers.
func (t *translator) spillMost(p *path) {
	kept := 0
	for kept < min(len(p.Stack), MaxMoved) && p.top(kept + 1)[0].isRegister() {
		kept++
	}
	t.spill(p, kept)
}

// moveOut has an instruction push the registers at the bottom of the stack, up to so many.
func (p *path) moveOut(in *Instr, limit int) {
	for ; int(in.Count) < min(limit, MaxMoved) && p.Stack[0].isRegister(); in.Count++ {
		*in.moved()[in.Count], in.HasUnknown = p.Stack[0].Register, in.HasUnknown || p.Stack[0].Kind == Unknown
		p.Stack, p.spilled = p.Stack[1:], p.spilled+1
	}
}

// test splits p by the truth of an operand. Either result is nil if it cannot happen.
func (t *translator) test(p *path, o Operand) (yes, no *path) {
	switch last := p.last; {
	case o.Kind == Closure, o.Kind == Constant && o.Value.IsTrue():
		return p, nil
	case o.Kind == Constant:
		return nil, p
	case last != nil && last.Dst == o.Register && last.Op.branches():
		return p.fork(&last.Next), p.fork(&last.Else)
	}
	return p, t.branch(p, Instr{Op: OpIfTrue, A: o.Register})
}

func (op Op) branches() bool { return OpLess <= op && op <= OpHasField }

// testFunction splits p by whether an operand is a function. If none has been one at this word, the code exits for that.
func (t *translator) testFunction(p *path, o Operand) (function, data *path) {
	switch o.Kind {
	case Closure:
		return p, nil
	case Unknown:
		data = t.branch(p, Instr{Op: OpIfKind, A: o.Register, Index: int32(value.KindClosure)})
		if t.hasSurprised(p.Address, SurpriseUse) {
			return p, data
		}
		t.exit(p, SurpriseUse)
		return nil, data
	}
	return nil, p
}

// require makes the code exit unless an operand is of a kind, and reports whether it can be.
func (t *translator) require(p *path, o Operand, kind value.Kind) bool {
	switch {
	case o.isRegister():
		t.exit(t.branch(p, Instr{Op: OpIfKind, A: o.Register, Index: int32(kind)}), 0)
	case o.Kind == Closure && kind != value.KindClosure, o.Kind == Constant && !o.Value.Is(kind):
		t.exit(p, 0)
		return false
	}
	return true
}

// asData returns an operand that has been found to be no function.
func asData(o Operand) Operand {
	if o.Kind == Unknown {
		o.Kind = Data
	}
	return o
}

// those returns the paths that are not nil.
func those(paths ...*path) []*path {
	return slices.DeleteFunc(paths, func(p *path) bool { return p == nil })
}
