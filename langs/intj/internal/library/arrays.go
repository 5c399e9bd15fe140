package library

import (
	"fmt"
	"math"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

// maxRange is beyond any memory limit, and its size in bytes still fits an int.
const maxRange = math.MaxInt >> 6

func (l *Library) arrays() []vm.Builtin {
	m := l.m
	get := function("get x key", "The item of an array, the character of a string or the value in an object; null if there is none. Indexes start at 0.", l.get)
	get.Result = code.GivesAnything
	return []vm.Builtin{
		l.bracket("array fn", "The array of all that fn pushes, as [ ] makes it.", m.CloseArray),
		function("empty_array", "A new array with no items.", func(vm.Args) value.Value { return m.AdoptArray(nil).Value() }),
		procedure("push_array_front v arr", "Changes arr by adding v as its first item. Pushes nothing.",
			func(a vm.Args) { m.PushFront(a.Array(1), a.Any(0)) }),
		procedure("push_array_back v arr", "Changes arr by adding v as its last item. Pushes nothing.",
			func(a vm.Args) { m.PushBack(a.Array(1), a.Any(0)) }),
		shuffle("push_zip values keys", "Pushes each value and then its key, as the inside of { } needs them. The arrays must be equally long.", code.NoShortcut, l.pushZip),
		function("len x", "The number of items in an array, code points in a string or keys in an object.", l.length),
		get,
		function("slice x from to", "The part of an array or a string from one index up to, but without, another. A negative index counts from the end.", l.slice),
		function("range from to", "The array of from, from + 1 and so on, up to but without to.", l.numberRange),
		function("sort arr", "A copy in the order of <. To sort records by a key, sort pairs [key, record]: those that tie keep their order.", l.sort),
		function("reverse arr", "A copy in the opposite order.", func(a vm.Args) value.Value {
			array := a.Array(0)
			items := l.items(array.Len())
			for i := array.Len() - 1; i >= 0; i-- {
				items = append(items, array.At(i))
				m.Poll()
			}
			return m.AdoptArray(items).Value()
		}),
	}
}

// items pays the steps and the memory for an array of a known length, and returns the room for it.
func (l *Library) items(count int) []value.Value {
	l.m.Spend(count)
	return meter.Make[value.Value](l.m.Meter, count)
}

func (l *Library) bracket(usage, help string, closeBracket func()) vm.Builtin {
	return caller(usage, help, func(a vm.Args) vm.Next {
		if fn := a.Function(0); a.Turn() == 0 {
			l.m.Open()
			return vm.Await(fn)
		}
		closeBracket()
		return vm.Done()
	})
}

func (l *Library) pushZip(a vm.Args) {
	values, keys := a.Array(0), a.Array(1)
	if values.Len() != keys.Len() {
		a.Fail(1, fmt.Sprint("an array of length ", values.Len()), fmt.Sprint("one of length ", keys.Len()))
	}
	l.m.Pop("to zip")
	l.m.Pop("to zip")
	for i := range values.Len() {
		l.m.Spend(1)
		l.m.Push(values.At(i))
		l.m.Push(keys.At(i))
	}
}

func (l *Library) length(a vm.Args) value.Value {
	if object := a.Any(0).AsObject(); object != nil {
		return value.Int(object.Len())
	}
	return value.Int(l.sequenceLength(a, "an array, a string or an object"))
}

// sequenceLength returns the length of a first argument that is an array or a string.
func (l *Library) sequenceLength(a vm.Args, wanted string) int {
	x := a.Any(0)
	if x.Is(value.KindArray) {
		return x.AsArray().Len()
	}
	if !x.Is(value.KindString) {
		a.Reject(0, wanted)
	}
	return l.m.Length(x.AsString())
}

func (l *Library) get(a vm.Args) value.Value {
	x := a.Any(0)
	if object := x.AsObject(); object != nil {
		member, _ := object.Get(a.Key(1))
		return member
	}
	length, index := l.sequenceLength(a, "an array, a string or an object"), a.Number(1)
	switch {
	case index < 0 || index >= float64(length) || index != math.Trunc(index):
		return value.Null()
	case x.Is(value.KindArray):
		return x.AsArray().At(int(index))
	}
	return l.m.Substring(x.AsString(), int(index), int(index)+1).Value()
}

func (l *Library) slice(a vm.Args) value.Value {
	length := l.sequenceLength(a, "an array or a string")
	within := func(index int) int {
		if index < 0 {
			return max(length+index, 0)
		}
		return min(index, length)
	}
	from := within(a.Integer(1))
	to := max(from, within(a.Integer(2)))
	if array := a.Any(0).AsArray(); array != nil {
		return l.m.Subarray(array, from, to).Value()
	}
	return l.m.Substring(a.Any(0).AsString(), from, to).Value()
}

func (l *Library) numberRange(a vm.Args) value.Value {
	from, count := a.Number(0), 0
	if span := a.Number(1) - from; span > 0 {
		count = int(min(math.Ceil(span), maxRange))
	}
	items := l.items(count)
	for i := range count {
		items = append(items, value.Number(from+float64(i)))
		l.m.Poll()
	}
	return l.m.AdoptArray(items).Value()
}

func (l *Library) sort(a vm.Args) value.Value {
	array := a.Array(0)
	items := l.m.AppendItems(l.items(array.Len()), array, 0, array.Len())
	sort := slices.SortFunc[[]value.Value]
	if len(items) > 0 && items[0].Is(value.KindArray) {
		sort = slices.SortStableFunc // It is slower, and only arrays can tie and yet differ.
	}
	sort(items, func(a, b value.Value) int {
		l.m.Spend(1)
		return l.m.Compare(a, b)
	})
	return l.m.AdoptArray(items).Value()
}
