package specialise

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// IsLoop reports whether a builtin is one whose resuming can be an [Entry].
func IsLoop(builtin *compile.Builtin) bool {
	switch builtin.Name {
	case "while", "times", "each", "map", "filter", "reduce", "any", "all", "find":
		return true
	}
	return false
}

// loop is an inlined call of a loop of the library. Its locals are those that the builtin's frame would have.
type loop struct {
	name        string
	turn        Operand
	accumulator Operand
	args        []Operand // as they were pushed, so the function comes first
	call        *Call     // without its scope
	address     int32     // at which it resumes
}

func (l *loop) function() Operand { return l.args[0] }

// subject is the first argument: an array, a count or a condition.
func (l *loop) subject() Operand { return l.args[len(l.args)-1] }

func (l *loop) gathers() bool { return l.name == "map" || l.name == "filter" }

// takesResults reports whether the loop pops a value after each turn.
func (l *loop) takesResults() bool {
	return l.gathers() || l.name == "any" || l.name == "all" || l.name == "find"
}

// startLoop inlines a call of a loop whose functions are known.
func (t *translator) startLoop(p *path, index int32, way callWay) []*path {
	builtin := &t.Program.Builtins[index]
	count, address := len(builtin.Params), compile.FirstResume+index
	t.need(p, count+t.loops[loopKey{address, p.top(count)[0].Function}].extra) // Once the loop has begun, it is too late to exit.
	l := &loop{name: builtin.Name, args: slices.Clone(p.top(count)), address: address}
	l.turn, l.accumulator = constant(value.Int(0)), constant(value.Int(0))
	if l.function().Kind != Closure || l.name == "while" && l.subject().Kind != Closure || !t.mayInline(p, l.function()) {
		return t.delegate(p, index, way)
	}
	if subject := &l.args[len(l.args)-1]; l.name != "while" {
		if l.name != "times" && !t.require(p, *subject, value.KindArray) {
			return nil
		}
		*subject = t.inRegister(p, *subject)
		if p.held = []Operand{*subject}; l.name == "times" {
			t.exit(t.branch(p, Instr{Op: OpIfWhole, A: subject.Register}), 0)
		}
		if l.gathers() {
			in := Instr{Op: OpGatherer, A: subject.Register, Site: t.site(p)}
			if l.name == "map" {
				in.Count = 1
			}
			l.accumulator = t.compute(p, Data, in)
			p.held = append(p.held, l.accumulator)
		}
		l.turn = t.inRegister(p, l.turn)
	}
	p.pop(len(l.args))
	if l.name == "reduce" {
		p.push(l.args[1])
	}
	p.Steps++
	way.isNamed = true
	l.call = newCall(p, way)
	t.inFrame(p, l)
	return t.turns(l, p)
}

// resumeLoop starts a unit in the frame of a loop whose function has just returned. For `while` that is its body.
func (t *translator) resumeLoop(p *path, builtin *compile.Builtin) {
	l := &loop{name: builtin.Name, address: p.Address, call: &Call{loops: &tailLoops{}}}
	l.turn, l.accumulator = Operand{Kind: Data}, Operand{Kind: Data, Register: 1}
	for i := range builtin.Params {
		l.args = append(l.args, Operand{Kind: Unknown, Register: Register(2 + i)})
	}
	for i, function := range t.unit.Functions {
		if function != compile.None {
			l.args[i] = Operand{Kind: Closure, Function: function, Scope: &Scope{Env: asData(l.args[i]), Beyond: t.Program.Functions[function].Level}}
		}
	}
	t.inFrame(p, l)
	for _, arg := range l.args {
		if arg.Kind == Closure {
			t.hoist(p, arg.Scope)
		}
	}
	if next, _ := t.afterTurn(l, p); next != nil {
		t.turns(l, next)
	}
}

// inFrame makes the loop the present call of p.
func (t *translator) inFrame(p *path, l *loop) {
	call := *l.call
	call.Scope, call.isLoop = &Scope{}, l.name != ""
	for _, o := range slices.Concat([]Operand{l.turn, l.accumulator}, l.args) {
		t.bind(call.Scope, o)
	}
	p.Call, p.Address, p.held = &call, l.address, nil
}

// turns translates a loop from the start of a turn on, and returns the paths that have left it.
func (t *translator) turns(l *loop, p *path) (left []*path) {
	if l.name == "while" {
		return t.whileTurns(l, p)
	}
	carried := 0
	if l.name == "reduce" {
		carried = 1
	}
	head := t.openLoop(p, loopKey{l.address, l.function().Function}, carried, !l.takesResults())

	// The instruction that starts a turn stands both before the loop and at its end, where it also counts the turn's steps.
	live := t.live(p)
	item := Operand{Kind: Unknown, Register: live.take()}
	next := Instr{Op: OpNextItem, Dst: item.Register, A: l.subject().Register, B: l.turn.Register}
	if l.name == "times" {
		next.Op = OpNextTurn
	} else if next.Index = t.Program.Functions[l.function().Function].Address; !t.hasSurprised(next.Index, SurpriseItem) {
		next.Expects, item.Kind = SurpriseItem, Data
	}
	ended := []*path{t.branch(p, t.counting(p, next))}
	head.start = p.label()
	if l.name != "times" {
		p.push(item)
	}
	p.Steps-- // The instruction counts the call.
	if p, left = t.afterTurn(l, t.join(t.call(p, l.function(), callWay{resumes: true}))); p != nil {
		t.closeLoop(p, head)
		ended = append(ended, t.branch(p, t.counting(p, next)))
		p.linkTo(*head.start)
	}

	p = t.join(ended)
	switch l.name {
	case "map", "filter":
		p.push(l.accumulator)
	case "any", "all":
		p.push(constant(value.Bool(l.name == "all")))
	case "find":
		p.push(constant(value.Null()))
	}
	return append(left, t.leave(p)...)
}

// afterTurn takes the result of the loop's function. It returns the path to the next turn, and those that have left the loop.
func (t *translator) afterTurn(l *loop, p *path) (next *path, left []*path) {
	if p == nil || !l.takesResults() {
		return p, nil
	}
	t.need(p, 1)
	result := p.pop(1)[0]
	if l.name == "map" {
		t.gather(l, p, result)
		return p, nil
	}
	found, next := t.test(p, result)
	if l.name == "all" {
		found, next = next, found
	}
	if found == nil {
		return next, nil
	}
	result = constant(value.Bool(l.name == "any"))
	if l.name == "filter" || l.name == "find" {
		result = t.compute(found, Unknown, Instr{Op: OpThisItem, A: l.subject().Register, B: l.turn.Register, Site: t.site(found)})
	}
	if l.name == "filter" {
		t.gather(l, found, result)
		return t.join(those(found, next)), nil
	}
	found.push(result)
	return next, t.leave(found)
}

func (t *translator) gather(l *loop, p *path, item Operand) {
	item = t.inRegister(p, item)
	t.emit(p, Instr{Op: OpGather, A: l.accumulator.Register, B: item.Register, Site: t.site(p, item)})
}

// whileTurns is [translator.turns] for `while`, whose count of turns only tells which of its functions has returned.
func (t *translator) whileTurns(l *loop, p *path) (left []*path) {
	await := func(p *path, function Operand, turn int) *path {
		l.turn = constant(value.Int(turn))
		t.inFrame(p, l)
		return t.join(t.call(p, function, callWay{resumes: true}))
	}
	head := t.openLoop(p, loopKey{l.address, l.function().Function}, 0, true)
	t.settle(p, 0)
	head.start = p.label()
	if p = await(p, l.subject(), 1); p == nil {
		return nil
	}
	t.need(p, 1)
	p, ended := t.test(p, p.pop(1)[0])
	if p != nil {
		p = await(p, l.function(), 2)
	}
	if p != nil {
		t.closeLoop(p, head)
		t.repeat(p, head)
	}
	return t.leave(those(ended)...)
}
