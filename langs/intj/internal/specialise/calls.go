package specialise

import (
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
)

const (
	maxInlineDepth = 24
	maxTailLoops   = 6 // in one call
)

// inlineWords are how many words may have been read for a function to be inlined where it is named, by how often that call
// is inside it already. The rest of maxWords is for function literals, which gain the most.
var inlineWords = [...]int{600, 200, 100}

// callWay is how a word calls a function.
type callWay struct {
	isTail  bool
	isNamed bool // by its name, which a backtrace keeps even of a tail call
	resumes bool // it returns to the same word, which is that of a builtin
}

// history lists the functions that a call has been, from one tail call to the next.
type history struct {
	function *compile.Prototype
	earlier  *history
}

func (h *history) has(function *compile.Prototype) bool {
	for ; h != nil; h = h.earlier {
		if h.function == function {
			return true
		}
	}
	return false
}

// tailLoops are the loops that the tail calls of one call form.
type tailLoops []tailLoop

// tailLoop starts at the function that one word calls, and is closed when that word calls it again.
type tailLoop struct {
	word   int32
	callee Operand
	*loopHead
}

// use calls a function, or pushes any other value. Like all that calls, it returns the paths that go on: at the next
// word or, after a tail call, in the caller.
func (t *translator) use(p *path, o Operand, way callWay) (next []*path) {
	function, data := t.testFunction(p, o)
	if data != nil {
		data.push(asData(o))
		next = t.finish(data, way)
	}
	if function != nil {
		next = append(next, t.call(function, o, way)...)
	}
	return next
}

// finish ends a word that has called nothing.
func (t *translator) finish(p *path, way callWay) []*path {
	if way.isTail {
		return t.leave(p)
	}
	return advance(p)
}

func (t *translator) call(p *path, callee Operand, way callWay) []*path {
	p.Steps++
	if callee.Kind == Closure && callee.Scope.target != nil && t.breakOut(p, callee.Scope) {
		return nil
	}
	if callee.Kind != Closure || !t.mayInline(p, callee) {
		return t.callOut(p, callee, way)
	}
	if function := &t.Program.Functions[callee.Function]; way.isNamed {
		if way.isTail && p.Call.history.has(function) {
			return t.loopBack(p, callee, way)
		}
		recursions := 0
		for call := p.Call; call != nil; call = call.Caller {
			if call.history.has(function) {
				recursions++
			}
		}
		if recursions >= len(inlineWords) || t.words >= inlineWords[recursions] {
			return t.callOut(p, callee, way)
		}
	}
	t.enter(p, callee, way)
	return t.body(p)
}

func (t *translator) mayInline(p *path, callee Operand) bool {
	depth := 0
	for call := p.Call; call != nil; call = call.Caller {
		depth++
	}
	return callee.Function != compile.BreakFunction && depth < maxInlineDepth && t.words < maxWords*3/4
}

// newCall returns the call that the word of p makes, without its scope.
func newCall(p *path, way callWay) *Call {
	if !way.isTail {
		call := &Call{Caller: p.Call, Return: p.Address + 1, loops: &tailLoops{}}
		if way.resumes {
			call.Return = p.Address
		}
		return call
	}
	call := *p.Call
	call.Scope, call.HasEnv = nil, false
	if way.isNamed {
		call.TailCall = p.Address
	}
	return &call
}

// enter starts an inlined call.
func (t *translator) enter(p *path, callee Operand, way callWay) {
	function := &t.Program.Functions[callee.Function]
	call := newCall(p, way)
	call.Scope, call.history = newScope(function, callee.Scope), &history{function, call.history}
	p.Call, p.Address, p.held = call, function.Address, nil
	t.reserveEnv(p)
}

// reserveEnv sets a register aside for the Env of a new call, if that is to be a real one.
func (t *translator) reserveEnv(p *path) {
	if scope := p.Call.Scope; t.escapes[scope.Function.Function] {
		live := t.live(p)
		scope.Env = Operand{Kind: Data, Register: live.take()}
	}
}

// loopBack makes a tail call of a function that the present call has been before.
func (t *translator) loopBack(p *path, callee Operand, way callWay) []*path {
	loops := p.Call.loops
	known := slices.IndexFunc(*loops, func(l tailLoop) bool { return l.word == p.Address && l.callee.same(callee) })
	if known < 0 && len(*loops) == maxTailLoops {
		return t.callOut(p, callee, way)
	}
	word := p.Address
	t.enter(p, callee, way)
	p.Call.Scope.Env = Operand{} // Its register is chosen after those of the arguments.
	if known >= 0 {
		loop := (*loops)[known]
		t.closeLoop(p, loop.loopHead)
		t.repeat(p, loop.loopHead)
		return nil
	}
	head := t.openLoop(p, loopKey{word, callee.Function}, t.bindingsAt(p.Address), true)
	t.settle(p, 0)
	head.start = p.label()
	*loops = append(*loops, tailLoop{word, callee, head})
	t.reserveEnv(p)
	return t.body(p)
}

// callOut makes a real call.
func (t *translator) callOut(p *path, callee Operand, way callWay) []*path {
	in := Instr{Op: OpCall}
	p.held = []Operand{callee}
	covered, results := t.cover(p, callee, way)
	callee = t.made(p, callee)
	if in.Dst = callee.Register; callee.Kind == Constant {
		function, _ := callee.Value.AsClosure()
		in.Op, in.K, in.Index = OpCallConst, callee.Value, t.Program.Functions[function].Address
	}
	p.held = []Operand{callee}
	if covered > 0 {
		return t.coveredCall(p, in, way, covered, results)
	}
	t.spillMost(p)
	in = t.counting(p, in)
	p.moveOut(&in, len(p.Stack))
	return t.await(p, in, way)
}

// await emits an instruction that calls, and has p wait for it. In tail position, the callee takes the place of the present call.
func (t *translator) await(p *path, in Instr, way callWay) []*path {
	call := newCall(p, way)
	p.held, in.TailCall = nil, call.TailCall
	if in.IsTail = call.Caller == nil; in.IsTail {
		t.emit(p, in)
		return nil
	}
	p.Call, p.Address = call.Caller, call.Return
	in.Site.Waiting = t.site(p)
	in.Top = Register(in.Site.Waiting.Top)
	t.emit(p, in)
	p.spilled++ // For all that is known of it.
	return []*path{p}
}

// leave returns from the present call.
func (t *translator) leave(paths ...*path) (returned []*path) {
	for _, p := range paths {
		if p.held = nil; p.Call.Caller != nil {
			p.Call, p.Address = p.Call.Caller, p.Call.Return
			returned = append(returned, p)
			continue
		}
		t.spillMost(p)
		in := t.counting(p, Instr{Op: OpReturn})
		p.moveOut(&in, len(p.Stack))
		t.emit(p, in)
	}
	return returned
}
