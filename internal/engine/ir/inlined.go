package ir

// inlinedPos is a place in a copy of a routine, together with the call that the copy replaced.
type inlinedPos struct{ pos, call Pos }

// Inlined returns the position for a copy of the code at pos that replaces the call at another. It is
// negative, and only [Program.Resolve] can read it.
func (p *Program) Inlined(pos, call Pos) Pos {
	if !p.TracesCalls {
		return pos
	}
	if pos < 0 {
		inner := p.inlined[^pos]
		pos, call = inner.pos, p.Inlined(inner.call, call)
	}
	p.inlined = append(p.inlined, inlinedPos{pos: pos, call: call})
	return ^Pos(len(p.inlined) - 1)
}

// Resolve returns the front end's own position, and the calls that are in progress there without being on
// the stack, the innermost first.
func (p *Program) Resolve(pos Pos) (own Pos, calls []Pos) {
	if pos >= 0 {
		return pos, nil
	}
	inlined := p.inlined[^pos]
	call, outer := p.Resolve(inlined.call)
	return inlined.pos, append([]Pos{call}, outer...)
}
