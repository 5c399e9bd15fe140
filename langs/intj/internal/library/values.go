package library

import (
	"cmp"

	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/scope"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

func (l *Library) values() []vm.Builtin {
	return []vm.Builtin{
		constant("null", "The value that stands for nothing. It counts as false.", value.Null()),
		constant("true", "The boolean true.", value.Bool(true)),
		constant("false", "The boolean false. Only it and null count as false.", value.Bool(false)),
		function("type v", `The type of v: "null", "boolean", "number", "string", "symbol", "array", "object", "closure" or "marker".`,
			func(a vm.Args) value.Value { return l.text(a.Any(0).Kind().String()) }),
		procedure("help name", `Prints the /// comment of a name. A path such as ["a", "b"] names b inside the function or module a.`, l.help),
	}
}

func constant(name, help string, v value.Value) vm.Builtin {
	b := declare(name, help, code.GivesConstant)
	b.Constant = v
	return b
}

func (l *Library) help(a vm.Args) {
	path := a.Any(0).AsArray()
	if path == nil || path.Len() == 0 {
		path = l.m.NewArray([]value.Value{a.Any(0)})
	}
	var found *scope.Binding
	in, name := l.m.Word().Scope, ""
	for i := range path.Len() {
		part := path.At(i)
		if part.AsString() == nil {
			a.Fail(0, "a string or an array of strings", part.Kind().Noun())
		}
		if found != nil {
			in, name = &scope.Scope{}, "" // Only what is bound inside it counts.
			if inner := found.Definition().Inner; inner != nil {
				in.Bindings = inner.Bindings
			}
		} else if i > 0 {
			name += "." // What came before may be the prefix of an import.
		}
		l.m.Charge(len(name) + len(part.AsString().Text()))
		l.m.Spend(1)
		name += part.AsString().Text()
		found = in.Lookup(name)
	}
	if found == nil {
		in.Unknown(name).Raise()
	}
	l.write(cmp.Or(found.Definition().Doc, fault.Shorten(name)+" has no /// comment."))
	l.write("\n")
}

func (l *Library) stack() []vm.Builtin {
	m := l.m
	pop := procedure("pop a", "Drops a.", func(vm.Args) {})
	pop.Shortcut = code.Drop
	return []vm.Builtin{
		pop,
		shuffle("dup a", "Leaves a a.", code.Dup, func(a vm.Args) { m.Push(a.Any(0)) }),
		shuffle("swap a b", "Leaves b a.", code.Swap, func(vm.Args) { l.raise(1) }),
		shuffle("over a b", "Leaves b a b: it copies the second value to the top.", code.NoShortcut, func(a vm.Args) { m.Push(a.Any(1)) }),
		shuffle("rot a b c", "Leaves c a b: it moves the third value to the top.", code.NoShortcut, func(vm.Args) { l.raise(2) }),
		function("mark", "A new marker, which equals no other.", func(vm.Args) value.Value { return m.NewMarker() }),
		caller("until mark fn", "Calls fn, which should take one value, until the marker is on top. Then drops the marker.", l.until),
	}
}

// raise moves the value at a depth to the top of the stack.
func (l *Library) raise(depth int) {
	stack := l.m.Stack()
	top := len(stack) - 1
	raised := stack[top-depth]
	copy(stack[top-depth:], stack[top-depth+1:])
	stack[top] = raised
}

func (l *Library) until(a vm.Args) vm.Next {
	marker, fn := a.Marker(0), a.Function(1)
	top := l.m.Pop(`for "until" to stop at: its marker is gone`)
	if top == marker {
		return vm.Done()
	}
	l.m.Push(top)
	return vm.Await(fn)
}
