package library

import (
	"fmt"

	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

// mapEntryBytes is what an entry takes in a Go map, with its spare room.
const mapEntryBytes = 48

// recordFunctions sort, group, search and add up arrays.
func recordFunctions() []vm.Builtin {
	return allWeak(
		byKey("sort_by arr fn", "A copy in the order that sort would give to what fn gives for each item. Items that tie keep their order.", sortByKey),
		byKey("group_by arr fn", "An object from each key that fn gives, as to_string has it, to the array of its items. The keys are in the order first seen.", groupByKey),
		byKey("min_by arr fn", "The first item for which fn gives the least, in the order of sort; null if arr is empty.", extreme(-1)),
		byKey("max_by arr fn", "The first item for which fn gives the most, in the order of sort; null if arr is empty.", extreme(+1)),
		function("unique arr", "A copy without the items that equal an earlier one.", unique),
		function("sum arr", "The sum of an array of numbers; 0 if it is empty.", sum),
		function("flatten arr", "A copy in which each item that is an array is replaced by its items. It goes one level deep.", flatten),
		function("zip a b", "The pairs of the items of two arrays that have the same index, as many as the shorter has.", zip),
		search("any arr fn", "Whether fn counts as true for some item. It stops at the first.", true,
			func(_ value.Value, isFound bool) value.Value { return value.Bool(isFound) }),
		search("all arr fn", "Whether fn counts as true for every item. It stops at the first for which it does not.", false,
			func(_ value.Value, isFound bool) value.Value { return value.Bool(!isFound) }),
		search("find arr fn", "The first item for which fn counts as true, or null. It stops there.", true,
			func(item value.Value, _ bool) value.Value { return item }),
		function("index_of x part", "The index of the first item of an array that equals part, or of the first place where part occurs in a string; null if there is none.", indexOfPart),
	)
}

// byKey returns a builtin that calls fn for the key of each item, and then makes its result of both arrays.
func byKey(usage, help string, finish func(m *vm.Machine, items, keys *value.Array) value.Value) vm.Builtin {
	return higherOrder(usage, help, func(m *vm.Machine, a vm.Args) vm.Next {
		array, fn := a.Array(0), a.Function(1)
		if a.Turn() == 0 {
			*a.Accumulator() = m.AdoptArray(value.Make[value.Value](m.Meter, array.Len())).Value()
		} else {
			m.PushBack(a.Accumulator().AsArray(), m.Pop("for a key: fn must push a value"))
		}
		if a.Turn() >= array.Len() {
			m.Push(finish(m, array, a.Accumulator().AsArray()))
		}
		return visit(m, a, array, fn)
	})
}

func sortByKey(m *vm.Machine, items, keys *value.Array) value.Value {
	sorted := makeItems(m, keys.Len())
	for index := range m.SortedIndexes(keys) {
		sorted = append(sorted, items.At(index))
		m.Poll()
	}
	return m.AdoptArray(sorted).Value()
}

func groupByKey(m *vm.Machine, items, keys *value.Array) value.Value {
	var names []string
	var groups []value.Value
	byName := map[string]*value.Array{}
	for i := range keys.Len() {
		name := textOf(m, keys.At(i)).Text()
		m.Spend(1 + len(name)/value.BytesPerStep)
		group := byName[name]
		if group == nil {
			m.Charge(mapEntryBytes)
			group = m.AdoptArray(nil)
			byName[name], names, groups = group, value.Append(m.Meter, names, name), value.Append(m.Meter, groups, group.Value())
		} else if keys.At(i).AsString() == nil {
			m.RefundString(name)
		}
		m.PushBack(group, items.At(i))
	}
	return m.NewObject(names, groups).Value()
}

// extreme finds the item with the least key for a sign of -1, and that with the greatest for +1.
func extreme(sign int) func(m *vm.Machine, items, keys *value.Array) value.Value {
	return func(m *vm.Machine, items, keys *value.Array) value.Value {
		if keys.Len() == 0 {
			return value.Null()
		}
		best := 0
		for i := 1; i < keys.Len(); i++ {
			m.Spend(1)
			if m.SortOrder(keys.At(i), keys.At(best))*sign > 0 {
				best = i
			}
		}
		return items.At(best)
	}
}

// unique keeps a hash table with linear probing: of two values with one hash, the later takes the next hash.
func unique(m *vm.Machine, a vm.Args) value.Value {
	array, kept := a.Array(0), m.AdoptArray(nil)
	seen := map[uint64]value.Value{}
	for i := range array.Len() {
		item := array.At(i)
		for hash := m.Hash(item); ; hash++ {
			m.Spend(1)
			earlier, isTaken := seen[hash]
			if !isTaken {
				m.Charge(mapEntryBytes)
				seen[hash] = item
				m.PushBack(kept, item)
			}
			if !isTaken || m.Equal(earlier, item) {
				break
			}
		}
	}
	return kept.Value()
}

func sum(m *vm.Machine, a vm.Args) value.Value {
	array, total := a.Array(0), 0.0
	for i := range array.Len() {
		m.Spend(1)
		item := array.At(i)
		if item.Kind() != value.KindNumber {
			rejectItem(a, 0, "an array of numbers", item.Kind().Noun(), i)
		}
		total += item.Number()
	}
	return value.Number(total)
}

// rejectItem raises the fault of an argument that is an array with a wrong item.
func rejectItem(a vm.Args, argument int, wanted, found string, index int) {
	a.Fail(argument, wanted, fmt.Sprintf("one with %s at index %d", found, index))
}

func flatten(m *vm.Machine, a vm.Args) value.Value {
	array, length := a.Array(0), 0
	for i := range array.Len() {
		m.Spend(1)
		if inner := array.At(i).AsArray(); inner != nil {
			length = min(length+inner.Len(), maxRange)
		} else {
			length++
		}
	}
	items := makeItems(m, length)
	for i := range array.Len() {
		m.Poll()
		if inner := array.At(i).AsArray(); inner != nil {
			items = m.AppendItems(items, inner, 0, inner.Len())
		} else {
			items = append(items, array.At(i))
		}
	}
	return m.AdoptArray(items).Value()
}

func zip(m *vm.Machine, a vm.Args) value.Value {
	left, right := a.Array(0), a.Array(1)
	length := min(left.Len(), right.Len())
	pairs := makeItems(m, length)
	for i := range length {
		pairs = append(pairs, newPair(m, left.At(i), right.At(i)))
		m.Poll()
	}
	return m.AdoptArray(pairs).Value()
}

func newPair(m *vm.Machine, first, second value.Value) value.Value {
	return m.NewArray([]value.Value{first, second}).Value()
}

// search returns a builtin that looks for the first item for which fn has the wanted truth. Result gets that
// item, or null if there is none.
func search(usage, help string, wanted bool, result func(item value.Value, isFound bool) value.Value) vm.Builtin {
	return higherOrder(usage, help, func(m *vm.Machine, a vm.Args) vm.Next {
		array, fn := a.Array(0), a.Function(1)
		if a.Turn() > 0 && m.Pop("to test: fn must push a value").IsTrue() == wanted {
			m.Push(result(array.At(a.Turn()-1), true))
			return vm.Done()
		}
		if a.Turn() >= array.Len() {
			m.Push(result(value.Null(), false))
		}
		return visit(m, a, array, fn)
	})
}

func indexOfPart(m *vm.Machine, a vm.Args) value.Value {
	index := -1
	switch x := a.Any(0); x.Kind() {
	case value.KindArray:
		index = indexOfItem(m, x.AsArray(), a.Any(1))
	case value.KindString:
		if offset := indexOf(m, a.Text(0), a.Text(1)); offset >= 0 {
			index = m.CountCodePoints(a.Text(0)[:offset])
		}
	default:
		a.Reject(0, "an array or a string")
	}
	if index < 0 {
		return value.Null()
	}
	return value.Int(index)
}

func indexOfItem(m *vm.Machine, array *value.Array, wanted value.Value) int {
	for i := range array.Len() {
		m.Spend(1)
		if m.Equal(array.At(i), wanted) {
			return i
		}
	}
	return -1
}
