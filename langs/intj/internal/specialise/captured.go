package specialise

import (
	"cmp"
	"maps"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// maxHoisted bounds the captured names that a unit keeps in registers.
const maxHoisted = 16

// capture is a slot of an Env that a unit finds through one of its first registers.
type capture struct {
	env         Register
	level, slot int32
}

// hoisted is a captured name that a unit loads at its start, because a loop uses it.
type hoisted struct {
	capture
	Operand
}

// captured returns the value of a name from an Env that is not known.
func (t *translator) captured(p *path, scope *Scope, name compile.Instr, address int32) (o Operand) {
	wanted, whole := capture{scope.Env.Register, name.B, name.A}, cmp.Or(scope.whole, scope)
	inner := t.Program.Words[address].BindingIn(p.Call.Scope.Function.Function).Inner
	in := Instr{Op: OpCaptured, A: wanted.env, Level: wanted.level, Index: wanted.slot}
	if i := slices.IndexFunc(whole.hoisted, func(h hoisted) bool { return h.capture == wanted }); i >= 0 {
		o = whole.hoisted[i].Operand
	} else if in.Site = t.site(p); inner != nil {
		t.compute(p, Unknown, in) // It only shows that the binding has run.
		t.wantHoisted(p, wanted)
	} else {
		o = t.expecting(p, in)
		t.wantHoisted(p, wanted)
	}
	if inner != nil { // The function is known all the same, since it is written at the binding.
		return Operand{Kind: Closure, Function: inner.Function.Number, Scope: scope.outside(inner.Function.Level)}
	}
	return o
}

// wantHoisted has the next attempt load a name at the start, if p is in a loop and the binding has run.
func (t *translator) wantHoisted(p *path, name capture) {
	isInLoop := false
	for call := p.Call; call != nil; call = call.Caller {
		isInLoop = isInLoop || call.isLoop || len(*call.loops) > 0
	}
	if isInLoop && len(t.hoists) < maxHoisted && !t.peek(name).Is(value.KindUnbound) && !t.hasSurprised(t.unit.Address, SurpriseHoisted) {
		t.hoists[name], t.mustRetry = true, true
	}
}

// peek returns the value that a name has in the call that has made its unit hot.
func (t *translator) peek(name capture) value.Value {
	_, env := t.registers[name.env].AsClosure()
	return env.Lookup(name.level, name.slot)
}

// hoist loads the names of an opaque scope that loops use. Bindings never change, so once is enough.
func (t *translator) hoist(p *path, scope *Scope) {
	names := slices.SortedFunc(maps.Keys(t.hoists), func(a, b capture) int { return cmp.Or(cmp.Compare(a.level, b.level), cmp.Compare(a.slot, b.slot)) })
	for _, name := range names {
		if name.env != scope.Env.Register {
			continue
		}
		in, kind := Instr{Op: OpCaptured, A: name.env, Level: name.level, Index: name.slot, Site: t.site(p), IsHoisted: true}, Unknown
		if !t.peek(name).Is(value.KindClosure) {
			in.Expects, kind = SurpriseResult, Data
		}
		scope.hoisted = append(scope.hoisted, hoisted{name, t.compute(p, kind, in)})
	}
	p.last = nil
}
