package library

import (
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

func objectFunctions() []vm.Builtin {
	return []vm.Builtin{
		bracket("object fn", "The object of the values and keys that fn pushes, as { } makes it.", (*vm.Machine).CloseObject),
		members("keys o", "The keys of o as strings, in their order.",
			func(m *vm.Machine, key string, _ value.Value) value.Value { return m.AdoptString(key).Value() }),
		members("values o", "The values of o, in the order of its keys.",
			func(_ *vm.Machine, _ string, member value.Value) value.Value { return member }),
		function("has o key", "Whether o has the key, which is a string or a symbol.", func(_ *vm.Machine, a vm.Args) value.Value {
			_, has := a.Object(0).Get(a.Key(1))
			return value.Bool(has)
		}),
		function("set x key v", "A copy of an object in which the key has the value v, or of an array in which that index has it. A new key comes last.", setMember),
		function("remove o key", "A copy of o without the key.",
			func(m *vm.Machine, a vm.Args) value.Value { return m.Without(a.Object(0), a.Key(1)).Value() }),
	}
}

// members returns a builtin that makes an array with an item for each key of an object.
func members(usage, help string, item func(m *vm.Machine, key string, member value.Value) value.Value) vm.Builtin {
	return function(usage, help, func(m *vm.Machine, a vm.Args) value.Value {
		object := a.Object(0)
		items := makeItems(m, object.Len())
		for key, member := range object.All() {
			items = append(items, item(m, key, member))
			m.Poll()
		}
		return m.AdoptArray(items).Value()
	})
}

func jsonFunctions() []vm.Builtin {
	encoder := func(style syntax.Style) func(*vm.Machine, vm.Args) value.Value {
		return func(m *vm.Machine, a vm.Args) value.Value {
			text := m.NewBuilder()
			syntax.EncodeJSON(m.Heap, a.Any(0), style, text.Add)
			return text.Finish().Value()
		}
	}
	return []vm.Builtin{
		function("to_json v", "v as JSON without spaces. NaN and Infinity are written as in JSON5; a function or a marker is an error.", encoder(syntax.Compact)),
		function("to_pretty_json v", "v as JSON with one item a line, indented by two spaces.", encoder(syntax.Pretty)),
		function("from_json s", "The value of a JSON or JSON5 text. It runs no code.",
			func(m *vm.Machine, a vm.Args) value.Value { return syntax.DecodeJSON(m.Heap, a.Text(0)) }),
	}
}
