package specialise

import (
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// builtin translates a call of a function of the library.
func (t *translator) builtin(p *path, in compile.Instr) []*path {
	builtin, way := &t.Program.Builtins[in.A], callWay{isTail: in.IsTail}
	t.need(p, len(builtin.Params))
	if order, isShuffle := shuffleOf(builtin.Name); isShuffle {
		args := p.pop(len(builtin.Params))
		for _, i := range order {
			p.push(args[i])
		}
		return advance(p)
	}
	switch name := builtin.Name; {
	case builtin.Effect != compile.UnknownEffect:
		t.operation(p, in.A)
		return advance(p)
	case builtin.Branches > 0:
		return t.conditional(p, in.A, way)
	case IsLoop(builtin):
		return t.startLoop(p, in.A, way)
	case name == "with_break":
		return t.withBreak(p, in.A, way)
	case name == "invoke":
		if !t.require(p, p.top(1)[0], value.KindClosure) {
			return nil
		}
		return t.call(p, p.pop(1)[0], way)
	case (name == "and_then" || name == "or_else") && p.top(2)[0].Kind == Closure:
		return t.shortCircuit(p, in.A, way, name == "and_then")
	}
	return t.delegate(p, in.A, way)
}

// shuffleOf returns which of its arguments a builtin leaves, if that is all it does. Both are counted from the bottom.
func shuffleOf(name string) (order []int, isShuffle bool) {
	switch name {
	case "pop":
		return nil, true
	case "dup":
		return []int{0, 0}, true
	case "swap":
		return []int{1, 0}, true
	case "over":
		return []int{0, 1, 0}, true
	case "rot":
		return []int{1, 2, 0}, true
	}
	return nil, false
}

// delegate has the bytecode machine run a builtin, on the real stack.
func (t *translator) delegate(p *path, index int32, way callWay) []*path {
	if way.isTail && p.Call.Caller == nil {
		t.exit(p, 0)
		return nil
	}
	t.spill(p, 0)
	way.isNamed = true
	return t.await(p, t.counting(p, Instr{Op: OpCallBuiltin, Index: index}), way)
}

// enterBuiltin moves the arguments of a builtin into its frame, as that is after its first turn.
func (t *translator) enterBuiltin(p *path, index int32, way callWay) (args []Operand) {
	args, way.isNamed = p.pop(len(t.Program.Builtins[index].Params)), true
	p.Steps++
	t.inFrame(p, &loop{
		turn: constant(value.Int(1)), accumulator: constant(value.Int(0)), args: args,
		call: newCall(p, way), address: compile.FirstResume + index,
	})
	return args
}

// conditional translates `if` and `when`.
func (t *translator) conditional(p *path, index int32, way callWay) (next []*path) {
	count := len(t.Program.Builtins[index].Params)
	function, data := t.testFunction(p, p.top(1)[0])
	if data != nil {
		args := data.pop(count)
		next = t.choose(data, args[count-1], args[:count-1], way)
	}
	if function == nil {
		return next
	}
	args := t.enterBuiltin(function, index, way)
	if p = t.join(t.call(function, args[count-1], callWay{resumes: true})); p == nil {
		return next
	}
	t.need(p, 1)
	return append(next, t.choose(p, p.pop(1)[0], args[:count-1], callWay{isTail: true})...)
}

// choose uses the last of the branches if the condition holds, and otherwise the one before it, if there is one.
func (t *translator) choose(p *path, condition Operand, branches []Operand, way callWay) (next []*path) {
	yes, no := t.test(p, condition)
	if yes != nil {
		next = t.useBranch(yes, branches[len(branches)-1], way)
	}
	switch {
	case no == nil:
		return next
	case len(branches) == 1:
		return append(next, t.finish(no, way)...)
	}
	return append(next, t.useBranch(no, branches[0], way)...)
}

// useBranch is [translator.use] in the middle of a word, where the code cannot exit.
func (t *translator) useBranch(p *path, branch Operand, way callWay) []*path {
	if branch.Kind != Unknown {
		return t.use(p, branch, way)
	}
	data := t.branch(p, Instr{Op: OpIfKind, A: branch.Register, Index: int32(value.KindClosure)})
	return append(t.call(p, branch, way), t.use(data, asData(branch), way)...)
}

// shortCircuit translates a builtin that calls its second argument if its first has that truth, and else pushes the first.
func (t *translator) shortCircuit(p *path, index int32, way callWay, truth bool) (next []*path) {
	args := t.enterBuiltin(p, index, way)
	undecided, decided := t.test(p, args[1])
	if !truth {
		undecided, decided = decided, undecided
	}
	if decided != nil {
		decided.push(args[1])
		next = t.leave(decided)
	}
	if undecided != nil {
		next = append(next, t.call(undecided, args[0], callWay{isTail: true})...)
	}
	return next
}
