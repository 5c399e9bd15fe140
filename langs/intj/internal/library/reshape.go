package library

import (
	"fmt"
	"math"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

// reshapeFunctions take objects apart, put them together, and reach into nested data.
func reshapeFunctions() []vm.Builtin {
	getIn := function("get_in x path", "What lies in x at the end of an array of keys and indexes; null once one of them is missing.", getAtPath)
	getIn.Effect = compile.ReturnsAny
	setIn := function("set_in x path v", "A copy of x with v at the end of an array of keys and indexes. A key that is missing or null on the way gets a new object.", setAtPath)
	setIn.Effect = compile.ReturnsAny // For an empty path, it is v.
	return allWeak(
		members("entries o", "The pairs [key, value] of o, in their order.",
			func(m *vm.Machine, key string, member value.Value) value.Value {
				return newPair(m, m.AdoptString(key).Value(), member)
			}),
		function("from_entries pairs", "The object of an array of pairs [key, value]. A key may also be a number, as to_string has it. Of a repeated key, the last value counts.", fromEntries),
		function("merge a b", "A copy of the object a that has each key of b, with its value in b.", func(m *vm.Machine, a vm.Args) value.Value {
			merged := a.Object(0)
			for key, member := range a.Object(1).All() {
				m.Spend(1)
				merged = m.With(merged, key, member)
			}
			return merged.Value()
		}),
		getIn,
		setIn,
	)
}

// isKey reports whether a value can name a member.
func isKey(v value.Value) bool { return v.AsString() != nil || v.Kind() == value.KindNumber }

func fromEntries(m *vm.Machine, a vm.Args) value.Value {
	const wanted = "an array of pairs [key, value]"
	pairs := a.Array(0)
	keys, members := value.Make[string](m.Meter, pairs.Len()), makeItems(m, pairs.Len())
	for i := range pairs.Len() {
		pair := pairs.At(i).AsArray()
		switch {
		case pair == nil:
			rejectItem(a, 0, wanted, pairs.At(i).Kind().Noun(), i)
		case pair.Len() != 2:
			rejectItem(a, 0, wanted, fmt.Sprint("an array of length ", pair.Len()), i)
		case !isKey(pair.At(0)):
			rejectItem(a, 0, wanted, pair.At(0).Kind().Noun()+" for a key", i)
		}
		keys, members = append(keys, textOf(m, pair.At(0)).Text()), append(members, pair.At(1))
		m.Poll()
	}
	return m.NewObject(keys, members).Value()
}

func setMember(m *vm.Machine, a vm.Args) value.Value {
	array := a.Any(0).AsArray()
	if array == nil {
		if !a.Any(0).Is(value.KindObject) {
			a.Reject(0, "an object or an array")
		}
		return m.With(a.Object(0), a.Key(1), a.Any(2)).Value()
	}
	index := a.Integer(1)
	if index < 0 || index >= array.Len() {
		a.Fail(1, fmt.Sprint("an index of an array of length ", array.Len()), textOf(m, a.Any(1)).Text())
	}
	return m.WithItem(array, index, a.Any(2)).Value()
}

// pathStep returns an item of the path, which is the second argument.
func pathStep(m *vm.Machine, a vm.Args, i int) value.Value {
	m.Spend(1)
	step := a.Array(1).At(i)
	if !isKey(step) {
		rejectItem(a, 1, "an array of keys and indexes", step.Kind().Noun(), i)
	}
	return step
}

// follow takes one step of a path.
func follow(m *vm.Machine, x, step value.Value) (found value.Value, exists bool) {
	if object := x.AsObject(); object != nil {
		return object.Get(textOf(m, step).Text())
	}
	if array := x.AsArray(); array != nil && step.Kind() == value.KindNumber {
		if index := step.Number(); 0 <= index && index < float64(array.Len()) && index == math.Trunc(index) {
			return array.At(int(index)), true
		}
	}
	return value.Null(), false
}

func getAtPath(m *vm.Machine, a vm.Args) value.Value {
	x := a.Any(0)
	for i := range a.Array(1).Len() {
		x, _ = follow(m, x, pathStep(m, a, i))
	}
	return x
}

// setAtPath walks down the path, and then copies each container on the way back.
func setAtPath(m *vm.Machine, a vm.Args) value.Value {
	x, path := a.Any(0), a.Array(1)
	containers := value.Make[value.Value](m.Meter, path.Len())
	for i := range path.Len() {
		step := pathStep(m, a, i)
		if x.Is(value.KindNull) && step.AsString() != nil {
			x = m.NewObject(nil, nil).Value()
		}
		inner, exists := follow(m, x, step)
		if !exists && !x.Is(value.KindObject) {
			failStep(m, x, step, i)
		}
		containers, x = append(containers, x), inner
	}
	changed := a.Any(2)
	for i := len(containers) - 1; i >= 0; i-- {
		if object := containers[i].AsObject(); object != nil {
			changed = m.With(object, textOf(m, path.At(i)).Text(), changed).Value()
		} else {
			changed = m.WithItem(containers[i].AsArray(), int(path.At(i).Number()), changed).Value()
		}
		m.Poll()
	}
	return changed
}

func failStep(m *vm.Machine, x, step value.Value, index int) {
	found, wanted := x.Kind().Noun(), "index "+value.Shorten(textOf(m, step).Text())
	if array := x.AsArray(); array != nil {
		found = fmt.Sprint("an array of length ", array.Len())
	}
	if key := step.AsString(); key != nil {
		wanted = fmt.Sprintf("key %q", value.Shorten(key.Text()))
	}
	value.Errorf(`"set_in" meets %s at index %d of its path, and that has no %s`, found, index, wanted).Raise()
}
