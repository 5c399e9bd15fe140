package compile

import (
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// usage is how a module uses one of its bindings.
type usage struct {
	bind     *Word
	source   *Word // the word that gives its value; nil if that comes from an earlier line or a caller
	loop     *Word // the body of the innermost loop around it, or nil
	hasRun   bool
	readsOld bool  // its line reads the name as it was before
	lastRead *Word // in the order of the words; nil if there is none
}

// usages gathers the usage of each binding.
type usages struct {
	*linter
	of      map[*Binding]*usage
	inOrder []*usage
}

// checkAssignments warns of a binding that was meant to change an outer one, such as `total = + total x` in
// the body of a loop.
func (l *linter) checkAssignments(module *Block) {
	all := usages{linter: l, of: map[*Binding]*usage{}}
	all.gather(module, nil)
	for _, inner := range all.inOrder {
		outer := all.of[inner.bind.Binding.Outer]
		if outer == nil || !inner.isMeantToChange(outer) {
			continue
		}
		l.warn(inner.bind, value.Errorf("this binds a new %q, and the outer one keeps its value", value.Shorten(inner.bind.Text)).
			WithHint("a binding never changes; carry the value with reduce, on the stack or as an argument"))
	}
}

func (u *usages) gather(block *Block, loop *Word) {
	for i := range block.Words {
		if word := &block.Words[i]; word.Kind == syntax.Bind {
			bound := &usage{bind: word, loop: loop}
			if !startsLine(block.Words, i) && block.Words[i-1].Kind != syntax.Bind {
				bound.source = &block.Words[i-1]
			}
			u.of[word.Binding], u.inOrder = bound, append(u.inOrder, bound)
		}
	}
	for i := range block.Words {
		u.meter.Poll()
		switch word := &block.Words[i]; {
		case word.Kind == syntax.Bind:
			u.of[word.Binding].hasRun = true
		case word.Kind == syntax.Name:
			u.read(word)
		case word.Kind == syntax.Function && u.isLoopBody(block.Words, i):
			u.gather(word.Block, word)
		case word.Block != nil:
			u.gather(word.Block, loop)
		}
	}
}

// read notes a name's use of each binding that it may stand for.
func (u *usages) read(name *Word) {
	for b := u.of[name.Binding]; b != nil; b = u.of[b.bind.Binding.Outer] {
		u.meter.Poll()
		switch {
		case b.hasRun:
			b.lastRead = name
			return
		case name.At > b.bind.At:
			b.readsOld = true
		case name.Scope.Function != b.bind.Scope.Function:
			b.lastRead = name // Its function may be called once the binding has run.
		}
	}
}

// isLoopBody reports whether a function stands at the end of a line that has a loop.
func (u *usages) isLoopBody(words []Word, function int) bool {
	if !startsLine(words, function) {
		return false
	}
	for i := function + 1; i < len(words) && !startsLine(words, i); i++ {
		if builtin := u.builtinOf(&words[i]); builtin != nil {
			switch builtin.Name {
			case "each", "each_json", "times", "until", "while":
				return true
			}
		}
	}
	return false
}

// isMeantToChange tells an assignment from the sound uses of a name that hides another: an argument, a
// function, and a value of its own that the code goes on to use.
func (inner *usage) isMeantToChange(outer *usage) bool {
	if inner.source == nil || inner.source.Kind == syntax.Function {
		return false
	}
	crossesLoop := inner.loop != outer.loop
	if inner.lastRead == nil {
		return inner.readsOld || crossesLoop
	}
	if !crossesLoop || !inner.readsOld {
		return false
	}
	// The condition of a while is written before its body, but comes after it among the words.
	isReadAfterLoop := outer.lastRead != nil && (outer.lastRead.At < inner.loop.At || outer.lastRead.At > inner.loop.End)
	return isReadAfterLoop || outer.isAccumulatorSeed()
}

// isAccumulatorSeed reports whether a binding's value is one from which totals and counts start.
func (u *usage) isAccumulatorSeed() bool {
	if u.source == nil || u.source.Kind != syntax.Literal {
		return false
	}
	switch v := u.source.Value; v.Kind() {
	case value.KindNumber:
		return v.Number() == 0 || v.Number() == 1
	case value.KindString:
		return v.AsString().Text() == ""
	case value.KindArray:
		return v.AsArray().Len() == 0
	case value.KindObject:
		return v.AsObject().Len() == 0
	}
	return false
}
