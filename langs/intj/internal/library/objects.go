package library

import (
	"github.com/esorun/esorun/langs/intj/internal/json5"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

func (l *Library) objects() []vm.Builtin {
	m := l.m
	return []vm.Builtin{
		l.bracket("object fn", "The object of the values and keys that fn pushes, as { } makes it.", m.CloseObject),
		l.members("keys o", "The keys of o as strings, in their order.",
			func(key string, _ value.Value) value.Value { return m.AdoptString(key).Value() }),
		l.members("values o", "The values of o, in the order of its keys.",
			func(_ string, member value.Value) value.Value { return member }),
		function("has o key", "Whether o has the key, which is a string or a symbol.", func(a vm.Args) value.Value {
			_, has := a.Object(0).Get(a.Key(1))
			return value.Bool(has)
		}),
		function("set o key v", "A copy of o in which the key has the value v. A new key comes last.",
			func(a vm.Args) value.Value { return m.With(a.Object(0), a.Key(1), a.Any(2)).Value() }),
		function("remove o key", "A copy of o without the key.",
			func(a vm.Args) value.Value { return m.Without(a.Object(0), a.Key(1)).Value() }),
	}
}

// members returns a builtin that makes an array with an item for each key of an object.
func (l *Library) members(usage, help string, item func(key string, member value.Value) value.Value) vm.Builtin {
	return function(usage, help, func(a vm.Args) value.Value {
		object := a.Object(0)
		items := l.items(object.Len())
		for key, member := range object.All() {
			items = append(items, item(key, member))
			l.m.Poll()
		}
		return l.m.AdoptArray(items).Value()
	})
}

func (l *Library) json() []vm.Builtin {
	encoder := func(style json5.Style) func(vm.Args) value.Value {
		return func(a vm.Args) value.Value {
			text := l.m.NewBuilder()
			json5.Encode(l.m.Heap, a.Any(0), style, text.Add)
			return text.Finish().Value()
		}
	}
	return []vm.Builtin{
		function("to_json v", "v as JSON without spaces. NaN and Infinity are written as in JSON5; a function or a marker is an error.", encoder(json5.Compact)),
		function("to_pretty_json v", "v as JSON with one item a line, indented by two spaces.", encoder(json5.Pretty)),
		function("from_json s", "The value of a JSON or JSON5 text. It runs no code.",
			func(a vm.Args) value.Value { return json5.Decode(l.m.Heap, a.Text(0)) }),
	}
}
