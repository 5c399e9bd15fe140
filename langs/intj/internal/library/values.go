package library

import (
	"cmp"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

func valueFunctions() []vm.Builtin {
	return []vm.Builtin{
		constant("null", "The value that stands for nothing. It counts as false.", value.Null()),
		constant("true", "The boolean true.", value.Bool(true)),
		constant("false", "The boolean false. Only it and null count as false.", value.Bool(false)),
		function("type v", `The type of v: "null", "boolean", "number", "string", "symbol", "array", "object", "closure" or "marker".`,
			func(m *vm.Machine, a vm.Args) value.Value { return newString(m, a.Any(0).Kind().String()) }),
		procedure("help name", `Prints the /// comment of a name. A path such as ["a", "b"] names b inside the function or module a.`, printHelp),
	}
}

func constant(name, help string, v value.Value) vm.Builtin {
	b := declare(name, help, compile.ReturnsConstant)
	b.Constant = v
	return b
}

func printHelp(m *vm.Machine, a vm.Args) {
	path := a.Any(0).AsArray()
	if path == nil || path.Len() == 0 {
		path = m.NewArray([]value.Value{a.Any(0)})
	}
	var found *compile.Binding
	in, name := m.Word().Scope, ""
	for i := range path.Len() {
		part := path.At(i)
		if part.AsString() == nil {
			a.Fail(0, "a string or an array of strings", part.Kind().Noun())
		}
		if found != nil {
			in, name = &compile.Scope{}, "" // Only what is bound inside it counts.
			if inner := found.Definition().Inner; inner != nil {
				in.Bindings = inner.Bindings
			}
		} else if i > 0 {
			name += "." // What came before may be the prefix of an import.
		}
		m.Charge(len(name) + len(part.AsString().Text()))
		m.Spend(1)
		name += part.AsString().Text()
		found = in.Lookup(name)
	}
	if found == nil {
		in.UnknownName(name).Raise()
	}
	writeText(m, cmp.Or(found.Doc(), value.Shorten(name)+" has no /// comment."))
	writeText(m, "\n")
}

func stackFunctions() []vm.Builtin {
	pop := procedure("pop a", "Drops a.", func(*vm.Machine, vm.Args) {})
	pop.FastPath = compile.FastPop
	return []vm.Builtin{
		pop,
		stackOperation("dup a", "Leaves a a.", compile.FastDup, func(m *vm.Machine, a vm.Args) { m.Push(a.Any(0)) }),
		stackOperation("swap a b", "Leaves b a.", compile.FastSwap, func(m *vm.Machine, _ vm.Args) { roll(m, 1) }),
		stackOperation("over a b", "Leaves b a b: it copies the second value to the top.", compile.NoFastPath, func(m *vm.Machine, a vm.Args) { m.Push(a.Any(1)) }),
		stackOperation("rot a b c", "Leaves c a b: it moves the third value to the top.", compile.NoFastPath, func(m *vm.Machine, _ vm.Args) { roll(m, 2) }),
		function("mark", "A new marker, which equals no other.", func(m *vm.Machine, _ vm.Args) value.Value { return m.NewMarker() }),
		higherOrder("until mark fn", "Calls fn, which should take one value, until the marker is on top. Then drops the marker.", until),
	}
}

// roll moves the value at a depth to the top of the stack.
func roll(m *vm.Machine, depth int) {
	stack := m.Stack()
	top := len(stack) - 1
	raised := stack[top-depth]
	copy(stack[top-depth:], stack[top-depth+1:])
	stack[top] = raised
}

func until(m *vm.Machine, a vm.Args) vm.Next {
	marker, fn := a.Marker(0), a.Function(1)
	top := m.Pop(`for "until" to stop at: its marker is gone`)
	if top == marker {
		return vm.Done()
	}
	m.Push(top)
	return vm.Await(fn)
}
