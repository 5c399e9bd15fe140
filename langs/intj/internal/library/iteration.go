package library

import (
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

func iterationFunctions() []vm.Builtin {
	return []vm.Builtin{
		higherOrder("each arr fn", "Calls fn with each item in turn, also with those that it adds meanwhile.",
			func(m *vm.Machine, a vm.Args) vm.Next { return visit(m, a, a.Array(0), a.Function(1)) }),
		collector("map arr fn", "The array of what fn gives for each item.", true,
			func(_, result value.Value) (value.Value, bool) { return result, true }),
		collector("filter arr fn", "The array of the items for which fn gives something that counts as true.", false,
			func(item, result value.Value) (value.Value, bool) { return item, result.IsTrue() }),
		higherOrder("reduce arr init fn", "Starts a total at init, and calls fn with each item on top of the total, to give the next total.",
			func(m *vm.Machine, a vm.Args) vm.Next {
				array, fn := a.Array(0), a.Function(2)
				if a.Turn() == 0 {
					m.Push(a.Any(1))
				}
				return visit(m, a, array, fn)
			}),
	}
}

// visit calls fn with the item of this turn, unless the array has ended.
func visit(m *vm.Machine, a vm.Args, array *value.Array, fn value.Value) vm.Next {
	if a.Turn() >= array.Len() {
		return vm.Done()
	}
	m.Push(array.At(a.Turn()))
	return vm.Await(fn)
}

// collector returns a builtin that makes an array of what pick takes from each item and its result.
func collector(usage, help string, picksAll bool, pick func(item, result value.Value) (value.Value, bool)) vm.Builtin {
	return higherOrder(usage, help, func(m *vm.Machine, a vm.Args) vm.Next {
		array, fn := a.Array(0), a.Function(1)
		if a.Turn() == 0 {
			var room []value.Value
			if picksAll {
				room = value.Make[value.Value](m.Meter, array.Len())
			}
			*a.Accumulator() = m.AdoptArray(room).Value()
		} else if picked, ok := pick(array.At(a.Turn()-1), m.Pop("to gather: fn must push a value")); ok {
			m.PushBack(a.Accumulator().AsArray(), picked)
		}
		if a.Turn() >= array.Len() {
			return vm.TailCall(*a.Accumulator())
		}
		return visit(m, a, array, fn)
	})
}
