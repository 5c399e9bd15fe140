package library

import (
	"fmt"
	"math"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

// maxRange is beyond any memory limit, and its size in bytes still fits an int.
const maxRange = math.MaxInt >> 6

func arrayFunctions() []vm.Builtin {
	get := function("get x key", "The item of an array, the character of a string or the value in an object; null if there is none. Indexes start at 0.", getItem)
	get.Effect = compile.ReturnsAny
	return []vm.Builtin{
		bracket("array fn", "The array of all that fn pushes, as [ ] makes it.", (*vm.Machine).CloseArray),
		function("empty_array", "A new array with no items.", func(m *vm.Machine, _ vm.Args) value.Value { return m.AdoptArray(nil).Value() }),
		procedure("push_array_front v arr", "Changes arr by adding v as its first item. Pushes nothing.",
			func(m *vm.Machine, a vm.Args) { m.PushFront(a.Array(1), a.Any(0)) }),
		procedure("push_array_back v arr", "Changes arr by adding v as its last item. Pushes nothing.",
			func(m *vm.Machine, a vm.Args) { m.PushBack(a.Array(1), a.Any(0)) }),
		stackOperation("push_zip values keys", "Pushes each value and then its key, as the inside of { } needs them. The arrays must be equally long.", compile.NoFastPath, pushZip),
		function("len x", "The number of items in an array, code points in a string or keys in an object.", lengthOf),
		get,
		function("slice x from to", "The part of an array or a string from one index up to, but without, another. A negative index counts from the end.", slice),
		function("range from to", "The array of from, from + 1 and so on, up to but without to.", numberRange),
		function("sort arr", "A copy in the order null, false, true, numbers, strings, arrays, objects, and within a type in that of <. Objects go by their sorted keys and then by those values, but inside an array they tie. Items that tie keep their order.", sorted),
		function("reverse arr", "A copy in the opposite order.", func(m *vm.Machine, a vm.Args) value.Value {
			array := a.Array(0)
			items := makeItems(m, array.Len())
			for i := array.Len() - 1; i >= 0; i-- {
				items = append(items, array.At(i))
				m.Poll()
			}
			return m.AdoptArray(items).Value()
		}),
	}
}

// makeItems pays the steps and the memory for an array of a known length, and returns the room for it.
func makeItems(m *vm.Machine, count int) []value.Value {
	m.Spend(count)
	return value.Make[value.Value](m.Meter, count)
}

func bracket(usage, help string, closeBracket func(*vm.Machine)) vm.Builtin {
	return higherOrder(usage, help, func(m *vm.Machine, a vm.Args) vm.Next {
		if fn := a.Function(0); a.Turn() == 0 {
			m.Open()
			return vm.Await(fn)
		}
		closeBracket(m)
		return vm.Done()
	})
}

func pushZip(m *vm.Machine, a vm.Args) {
	values, keys := a.Array(0), a.Array(1)
	if values.Len() != keys.Len() {
		a.Fail(1, fmt.Sprint("an array of length ", values.Len()), fmt.Sprint("one of length ", keys.Len()))
	}
	m.Pop("to zip")
	m.Pop("to zip")
	for i := range values.Len() {
		m.Spend(1)
		m.Push(values.At(i))
		m.Push(keys.At(i))
	}
}

func lengthOf(m *vm.Machine, a vm.Args) value.Value {
	if object := a.Any(0).AsObject(); object != nil {
		return value.Int(object.Len())
	}
	return value.Int(sequenceLength(m, a, "an array, a string or an object"))
}

// sequenceLength returns the length of a first argument that is an array or a string.
func sequenceLength(m *vm.Machine, a vm.Args, wanted string) int {
	x := a.Any(0)
	if x.Is(value.KindArray) {
		return x.AsArray().Len()
	}
	if !x.Is(value.KindString) {
		a.Reject(0, wanted)
	}
	return m.Length(x.AsString())
}

func getItem(m *vm.Machine, a vm.Args) value.Value {
	x := a.Any(0)
	if object := x.AsObject(); object != nil {
		member, _ := object.Get(a.Key(1))
		return member
	}
	if key := a.Any(1); x.Is(value.KindArray) && key.AsString() != nil {
		value.Errorf(`"get" needs a number as key, not %s`, key.Kind().Noun()).
			WithHint("it was given an array, not an object; each and map go through the items of one").Raise()
	}
	length, index := sequenceLength(m, a, "an array, a string or an object"), a.Number(1)
	switch {
	case index < 0 || index >= float64(length) || index != math.Trunc(index):
		return value.Null()
	case x.Is(value.KindArray):
		return x.AsArray().At(int(index))
	}
	return m.Substring(x.AsString(), int(index), int(index)+1).Value()
}

func slice(m *vm.Machine, a vm.Args) value.Value {
	length := sequenceLength(m, a, "an array or a string")
	within := func(index int) int {
		if index < 0 {
			return max(length+index, 0)
		}
		return min(index, length)
	}
	from := within(a.Integer(1))
	to := max(from, within(a.Integer(2)))
	if array := a.Any(0).AsArray(); array != nil {
		return m.Subarray(array, from, to).Value()
	}
	return m.Substring(a.Any(0).AsString(), from, to).Value()
}

func numberRange(m *vm.Machine, a vm.Args) value.Value {
	from, count := a.Number(0), 0
	if span := a.Number(1) - from; span > 0 {
		count = int(min(math.Ceil(span), maxRange))
	}
	m.Spend(count)
	return m.NewRange(from, count).Value()
}

func sorted(m *vm.Machine, a vm.Args) value.Value {
	array := a.Array(0)
	if m.SortsFasterByIndex(array) {
		return sortByKey(m, array, array)
	}
	items := m.AppendItems(makeItems(m, array.Len()), array, 0, array.Len())
	sort := slices.SortFunc[[]value.Value]
	if slices.ContainsFunc(items, func(v value.Value) bool { return v.Is(value.KindArray) || v.Is(value.KindObject) }) {
		sort = slices.SortStableFunc // It is slower, and only these can tie and yet print differently.
	}
	sort(items, func(a, b value.Value) int {
		m.Spend(1)
		return m.SortOrder(a, b)
	})
	return m.AdoptArray(items).Value()
}
