package specialise

import "github.com/esorun/esorun/langs/intj/internal/compile"

// breakTarget is an inlined `with_break`. It has no handler, so the function that leaves it has to stay an operand: a
// closure whose scope points here.
type breakTarget struct {
	key    loopKey
	broken []*path // that have left it early
}

// withBreak translates `with_break`.
func (t *translator) withBreak(p *path, index int32, way callWay) []*path {
	function := p.top(1)[0]
	target := &breakTarget{key: loopKey{compile.FirstResume + index, function.Function}}
	if function.Kind != Closure || t.realBreaks[target.key] || !t.mayInline(p, function) {
		return t.delegate(p, index, way)
	}
	t.enterBuiltin(p, index, way)
	p.Call.Exit, p.Call.Brackets = &Scope{target: target}, p.Brackets
	p.push(Operand{Kind: Closure, Function: compile.BreakFunction, Scope: p.Call.Exit})
	returned := t.call(p, function, callWay{resumes: true})
	return t.leave(append(returned, target.broken...)...)
}

// breakOut translates a call of the function that leaves an inlined `with_break`, and reports whether it could. It
// cannot once that has ended, nor out of brackets.
func (t *translator) breakOut(p *path, exit *Scope) bool {
	call := p.Call
	for call != nil && call.Exit != exit {
		call = call.Caller
	}
	if call == nil || call.Brackets != p.Brackets {
		return false
	}
	p.Call, p.Address, p.held = call, exit.target.key.word, nil
	exit.target.broken = append(exit.target.broken, p)
	return true
}

// ResumeAddress returns where the `with_break` of a [Call.Exit] goes on.
func (s *Scope) ResumeAddress() int32 { return s.target.key.word }
