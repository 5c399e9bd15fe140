package library

import (
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

func (l *Library) iteration() []vm.Builtin {
	return []vm.Builtin{
		caller("each arr fn", "Calls fn with each item in turn, also with those that it adds meanwhile.",
			func(a vm.Args) vm.Next { return l.visit(a, a.Array(0), a.Function(1)) }),
		l.gatherer("map arr fn", "The array of what fn gives for each item.", true,
			func(_, result value.Value) (value.Value, bool) { return result, true }),
		l.gatherer("filter arr fn", "The array of the items for which fn gives something that counts as true.", false,
			func(item, result value.Value) (value.Value, bool) { return item, result.IsTrue() }),
		caller("reduce arr init fn", "Starts a total at init, and calls fn with each item on top of the total, to give the next total.",
			func(a vm.Args) vm.Next {
				array, fn := a.Array(0), a.Function(2)
				if a.Turn() == 0 {
					l.m.Push(a.Any(1))
				}
				return l.visit(a, array, fn)
			}),
	}
}

// visit calls fn with the item of this turn, unless the array has ended.
func (l *Library) visit(a vm.Args, array *value.Array, fn value.Value) vm.Next {
	if a.Turn() >= array.Len() {
		return vm.Done()
	}
	l.m.Push(array.At(a.Turn()))
	return vm.Await(fn)
}

// gatherer returns a builtin that makes an array of what pick takes from each item and its result.
func (l *Library) gatherer(usage, help string, picksAll bool, pick func(item, result value.Value) (value.Value, bool)) vm.Builtin {
	return caller(usage, help, func(a vm.Args) vm.Next {
		array, fn := a.Array(0), a.Function(1)
		if a.Turn() == 0 {
			var room []value.Value
			if picksAll {
				room = meter.Make[value.Value](l.m.Meter, array.Len())
			}
			*a.Total() = l.m.AdoptArray(room).Value()
		} else if picked, ok := pick(array.At(a.Turn()-1), l.m.Pop("to gather: fn must push a value")); ok {
			l.m.PushBack(a.Total().AsArray(), picked)
		}
		if a.Turn() >= array.Len() {
			return vm.Become(*a.Total())
		}
		return l.visit(a, array, fn)
	})
}
