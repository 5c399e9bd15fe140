package specialise

import "slices"

// Uncovered is the [Facts.Results] of a call that cannot be covered.
const Uncovered = -1

// cover lets a real call leave the function literals below its arguments as operands, such as the branches of an `if`
// whose condition it is. Otherwise they would have to be made, with their Env, and could not be inlined afterwards.
//
// The call pushes a barrier in their place, which no instruction pops, and an [OpUncover] takes it away again. If the
// bytecode gets to run in between, the machine first puts the real values there.
//
// It returns how many operands the barrier stands for, or 0 for a call without one, and how many values it guesses that the
// call leaves above that.
func (t *translator) cover(p *path, callee Operand, way callWay) (covered, results int) {
	results, isKnown := t.Results[p.Address]
	if !isKnown {
		results = 1
	}
	if results == Uncovered || way.isTail && p.Call.Caller == nil {
		return 0, 0
	}
	for call := p.Call; call != nil; call = call.Caller {
		if call.Exit != nil { // Its function would need a handler.
			return 0, 0
		}
	}
	params := 0
	if callee.Kind == Closure {
		params = t.bindingsAt(t.Program.Functions[callee.Function].Address)
	}
	marker, closure := -1, -1
	for i, o := range p.Stack {
		if o.Kind == Marker {
			marker, closure = i, -1
		} else if o.Kind == Closure && i < len(p.Stack)-params {
			closure = i
		}
	}
	if params == 0 {
		params = len(p.Stack) - closure - 1
	}
	if closure < 0 || params > MaxCovering {
		return 0, 0
	}
	t.spill(p, len(p.Stack)-marker-1)
	return len(p.Stack) - params, results
}

// coveredCall emits a call that pushes a barrier for some operands and then the rest, and takes its results.
func (t *translator) coveredCall(p *path, in Instr, way callWay, covered, results int) []*path {
	word := p.Address
	for i := covered; i < len(p.Stack); i++ {
		p.replace(i, t.inRegister(p, p.Stack[i]))
	}
	hidden, args := p.Stack[:covered], p.Stack[covered:]
	first := max(len(args)-MaxMoved, 0)
	in = t.counting(p, in, args[:first]...)
	in.Covers, p.Stack = true, args[first:]
	spilled := p.spilled
	p.moveOut(&in, len(p.Stack))
	p.Stack = hidden
	t.await(p, in, way)
	in.Site.Waiting.Covering, p.spilled = word, spilled

	uncover := Instr{Op: OpUncover, Count: uint8(results), Site: in.Site.Waiting}
	p.Stack = slices.Concat(hidden, t.pop(p, uncover))
	return []*path{p}
}
