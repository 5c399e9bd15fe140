package specialise

import (
	"maps"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// body translates the present call from the word of p on, and returns the paths on which it has returned to an inlined
// caller. Bytecode jumps only forward, so the lowest address has all its paths.
func (t *translator) body(p *path) (returned []*path) {
	waiting := map[int32][]*path{p.Address: {p}}
	for call := p.Call; len(waiting) > 0; {
		address := slices.Min(slices.Collect(maps.Keys(waiting)))
		paths := waiting[address]
		delete(waiting, address)
		if in := t.Program.Code[address]; in.Op == compile.OpReturn { // Each can leave by itself.
			returned = append(returned, t.leave(paths...)...)
			continue
		}
		for _, next := range t.word(t.join(paths)) {
			if next.held = nil; next.Call.Scope == call.Scope {
				waiting[next.Address] = append(waiting[next.Address], next)
			} else {
				returned = append(returned, next)
			}
		}
	}
	return returned
}

// word translates one instruction. It returns the paths that go on, at later words or, after a tail call, in the caller.
func (t *translator) word(p *path) []*path {
	if live := t.live(p); t.words >= maxWords || live.Top() > maxLive {
		t.exit(p, 0)
		return nil
	}
	t.words++
	t.spill(p, maxStack)
	switch in := t.Program.Code[p.Address]; in.Op {
	case compile.OpConst:
		p.push(constant(t.Program.Constants[in.A]))
	case compile.OpLiteral:
		p.push(t.literal(p, t.Program.Constants[in.A]))
	case compile.OpLocal, compile.OpCaptured, compile.OpGlobal, compile.OpImported:
		return t.useName(p, in)
	case compile.OpBind, compile.OpBindShared:
		t.bindName(p, in)
	case compile.OpClosure:
		scope := p.Call.Scope.Parent
		if in.B != compile.None {
			t.ownEnv(p)
			scope = p.Call.Scope
		}
		p.push(Operand{Kind: Closure, Function: in.A, Scope: scope})
	case compile.OpCall:
		return t.builtin(p, in)
	case compile.OpOpen:
		p.push(Operand{Kind: Marker})
		p.Brackets++
	case compile.OpCloseArray, compile.OpCloseObject:
		t.closeBracket(p, in.Op == compile.OpCloseObject)
		p.Brackets--
	case compile.OpJump:
		return jump(in.A, p)
	case compile.OpJumpIfFalse:
		t.need(p, 1)
		next := p.Address + 1
		yes, no := t.test(p, p.pop(1)[0])
		return append(jump(next, yes), jump(in.A, no)...)
	case compile.OpGuard:
		return t.guard(p, in)
	default:
		if in.Op != compile.OpImport || !t.IsLoaded(in.A) {
			t.exit(p, 0)
			return nil
		}
	}
	return advance(p)
}

// jump sends paths to an address, and returns those that are not nil.
func jump(address int32, paths ...*path) []*path {
	paths = those(paths...)
	for _, p := range paths {
		p.Address = address
	}
	return paths
}

func advance(p *path) []*path { return jump(p.Address+1, p) }

func (t *translator) literal(p *path, literal value.Value) Operand {
	if !literal.NeedsCopy() {
		return constant(literal)
	}
	return t.compute(p, Data, Instr{Op: OpLiteral, K: literal, Site: t.site(p)})
}

func (t *translator) useName(p *path, in compile.Instr) []*path {
	o := t.valueOf(p, in, p.Address)
	if o.Kind == Absent {
		t.exit(p, 0)
		return nil
	}
	return t.use(p, o, callWay{isTail: in.IsTail, isNamed: true})
}

func (t *translator) guard(p *path, in compile.Instr) []*path {
	next := p.Address + 1
	o := t.valueOf(p, t.Program.Code[in.B], in.B)
	if o.Kind == Absent {
		t.exit(p, 0)
		return nil
	}
	function, data := t.testFunction(p, o)
	return append(jump(next, data), jump(in.A, function)...)
}

// valueOf returns what the name at an address is bound to, which is Absent if that binding has not run.
func (t *translator) valueOf(p *path, name compile.Instr, address int32) Operand {
	v := value.Unbound()
	switch name.Op {
	case compile.OpLocal:
		return p.Call.Scope.locals[name.A].Operand
	case compile.OpCaptured:
		scope := p.Call.Scope.Parent
		for scope.Function != nil && scope.Function.Level > name.B {
			scope = scope.Parent
		}
		if scope.Function != nil {
			p.time = t.clock
			return p.Slot(scope, int(name.A))
		}
		if scope.Env.Kind != Constant {
			return t.captured(p, scope, name, address)
		}
		_, env := scope.Env.Value.AsClosure()
		v = env.Lookup(name.B, name.A)
	case compile.OpGlobal, compile.OpImported:
		if name.Op == compile.OpGlobal || t.IsLoaded(name.B) {
			v = t.Globals[name.A]
		}
	}
	if v.Is(value.KindUnbound) {
		return Operand{}
	}
	return constant(v)
}

// expecting emits an instruction whose result may be anything, and takes that for data unless it has been a function.
func (t *translator) expecting(p *path, in Instr) Operand {
	if t.hasSurprised(p.Address, SurpriseResult) {
		return t.compute(p, Unknown, in)
	}
	in.Expects = SurpriseResult
	return t.compute(p, Data, in)
}

func (t *translator) bindName(p *path, in compile.Instr) {
	t.need(p, t.bindingsAt(p.Address))
	scope := p.Call.Scope
	if in.Op == compile.OpBindShared && p.Call.HasEnv && scope.Env.Kind != Absent {
		t.emit(p, Instr{Op: OpSetSlot, A: scope.Env.Register, B: t.inRegister(p, p.top(1)[0]).Register, Index: in.A})
	}
	t.bind(scope, p.pop(1)[0])
}

// bindingsAt counts the words that bind a name, from an address on, so that their values are popped together.
func (t *translator) bindingsAt(address int32) (count int) {
	for _, in := range t.Program.Code[address:] {
		if in.Op != compile.OpBind && in.Op != compile.OpBindShared || count == maxCarried {
			break
		}
		count++
	}
	return count
}

func (t *translator) bind(scope *Scope, o Operand) {
	t.clock++
	scope.locals = append(scope.locals, local{o, t.clock})
}

// ownEnv gives the present call its Env, which takes an instruction only if that has to be a real one.
func (t *translator) ownEnv(p *path) {
	if p.Call.HasEnv {
		return
	}
	if scope := p.Call.Scope; scope.Env.Kind != Absent {
		held := len(p.held)
		parent := t.inRegister(p, t.envOf(scope.Parent))
		p.held, p.time = append(p.held, parent), t.clock
		slots := make([]Operand, len(scope.Function.Shared))
		for i := range slots {
			if slots[i] = p.Slot(scope, i); slots[i].Kind == Absent || slots[i].Kind == Closure {
				slots[i] = constant(value.Unbound())
			}
		}
		t.emit(p, Instr{Op: OpNewEnv, Dst: scope.Env.Register, A: parent.Register, Index: scope.Parent.Beyond, Level: scope.Function.Level, Site: t.site(p, slots...)})
		for i := range slots {
			if closure := p.Slot(scope, i); closure.Kind == Closure {
				t.emit(p, Instr{Op: OpSetSlot, A: scope.Env.Register, B: t.inRegister(p, closure).Register, Index: int32(i)})
			}
		}
		p.held = p.held[:held]
	}
	call := *p.Call
	call.HasEnv = true
	p.Call = &call
}

// envOf returns the real Env of a scope. If it has none, the next attempt gives it one.
func (t *translator) envOf(scope *Scope) Operand {
	if scope.target != nil {
		t.realBreaks[scope.target.key], t.mustRetry = true, true
		return scope.Env
	}
	for s := scope; s.Env.Kind == Absent; s = s.Parent {
		t.escapes[s.Function.Function], t.mustRetry = true, true
	}
	return scope.Env
}

// closeBracket ends an array or an object. If all of it is in operands, it needs no marker.
func (t *translator) closeBracket(p *path, isObject bool) {
	count := 0
	for count < len(p.Stack) && !isMarker(p.top(count + 1)[0]) {
		count++
	}
	in := Instr{Op: OpArray}
	var shape *value.Shape
	if isObject && count < len(p.Stack) {
		in.Op, shape = OpRecord, t.shapeOf(p.top(count))
	}
	if count == len(p.Stack) || isObject && shape == nil {
		t.spill(p, 0)
		if in.Op = OpCloseArray; isObject {
			in.Op = OpCloseObject
		}
		in = t.counting(p, in) // It may fail, and a try may go on.
	} else {
		var members []Operand
		for i, o := range t.madeAll(p, count) {
			if !isObject || i%2 == 0 {
				members = append(members, o)
			}
		}
		in.Site = t.site(p, members...)
		in.Site.Shape, p.held = shape, nil
		p.pop(count + 1)
	}
	p.push(t.compute(p, Data, in))
}

// shapeOf returns the shape of a record, given each value and then its key. It is nil unless those are different constants.
func (t *translator) shapeOf(pairs []Operand) *value.Shape {
	var keys []string
	for pair := range slices.Chunk(pairs, 2) {
		if len(pair) < 2 || pair[1].Kind != Constant || pair[1].Value.AsString() == nil {
			return nil
		}
		keys = append(keys, pair[1].Value.AsString().Text())
	}
	if shape := t.Heap.ShapeOf(keys); shape.IsFixed() && len(shape.Keys()) == len(keys) {
		return shape
	}
	return nil
}
