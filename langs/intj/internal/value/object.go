package value

import (
	"iter"
	"math"
)

// MaxRecordKeys is how many keys an object can have and still be a record, whose values lie in the object itself.
const MaxRecordKeys = 32

// A record of more than so many keys that is changed so often in a row is used as a dictionary, and gets a table.
const (
	dictionaryKeys  = 16
	dictionaryEdits = 16
)

// Object maps keys to values, in the order in which the keys came. It never changes.
//
// The values of a large object lie in an array, so that a changed copy is a [version] of that. Counting words in an
// object then takes linear time. For the same reason, a key that is removed from a large object leaves a hole: its slot
// stays, with an unbound value.
type Object struct {
	shape   *Shape
	members []Value // of a record
	table   *Array  // of any other object
	holes   uint32
	edits   uint8 // that led to a record, by a computed key
	seen    epoch
}

// NewObject returns an object with copies of keys and values. Of a key that repeats, the first place and
// the last value count.
func (h *Heap) NewObject(keys []string, values []Value) *Object {
	shape := h.ShapeOf(keys)
	if len(shape.keys) == len(keys) {
		return h.ObjectOf(shape, values)
	}
	members := Make[Value](h.Meter, len(shape.keys))[:len(shape.keys)]
	for i, key := range keys {
		members[shape.find(key)] = values[i]
		h.Poll()
	}
	return h.assemble(shape, members)
}

// ObjectOf returns an object with a copy of values, which has one for each key of the shape.
func (h *Heap) ObjectOf(shape *Shape, values []Value) *Object {
	if len(values) > MaxRecordKeys {
		return h.assemble(shape, Extend(h.Meter, Make[Value](h.Meter, len(values)), values))
	}
	o, members := h.BlankRecord(shape, len(values))
	copy(members, values)
	return o
}

// BlankRecord returns an object with the first so many keys of a shape, at most [MaxRecordKeys]. The caller
// fills in its members at once.
func (h *Heap) BlankRecord(shape *Shape, keys int) (o *Object, members []Value) {
	o, members = withValues[Object](h.Meter, keys)
	o.shape, o.members = shape, members
	return o, members
}

// ObjectOfPairs returns the object of values as a program pushed them: each value, and then its key.
func (h *Heap) ObjectOfPairs(pushed []Value) *Object {
	const hint = "each line inside {} pushes a value and then its key, as in {name: 1, size: 2}"
	if len(pushed)%2 != 0 {
		Errorf("an object needs a key for each value, but the number of values pushed is %d", len(pushed)).WithHint(hint).Raise()
	}
	keys, values := make([]string, 0, maxInlineValues), make([]Value, 0, maxInlineValues) // on Go's stack
	if count := len(pushed) / 2; count > maxInlineValues {
		keys, values = Make[string](h.Meter, count), Make[Value](h.Meter, count)
	}
	for pair := pushed; len(pair) > 0; pair = pair[2:] {
		key := pair[1].AsString()
		if key == nil {
			Errorf("a key must be a symbol or a string, not %s", pair[1].Kind().Noun()).WithHint(hint).Raise()
		}
		keys, values = append(keys, key.text), append(values, pair[0])
		h.Poll()
	}
	return h.NewObject(keys, values)
}

func (h *Heap) assemble(shape *Shape, members []Value) *Object {
	if len(members) > MaxRecordKeys {
		return h.withTable(shape, h.AdoptArray(members))
	}
	h.Charge(SizeOf[Object](1))
	return &Object{shape: shape, members: members}
}

func (h *Heap) withTable(shape *Shape, table *Array) *Object {
	h.Charge(SizeOf[Object](1))
	return &Object{shape: shape, table: table}
}

// slots returns how many keys of its shape o uses.
func (o *Object) slots() int {
	if o.table != nil {
		return o.table.Len()
	}
	return len(o.members)
}

// Len returns the number of keys.
func (o *Object) Len() int { return o.slots() - int(o.holes) }

// All yields the keys in order, with their values.
func (o *Object) All() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for index, key := range o.shape.keys[:o.slots()] {
			if member := o.at(index); !member.Is(KindUnbound) && !yield(key, member) {
				return
			}
		}
	}
}

// at returns the value in a slot.
func (o *Object) at(index int) Value {
	if o.table != nil {
		return o.table.At(index)
	}
	return o.members[index]
}

// Get returns the value of a key, and whether there is one.
func (o *Object) Get(key string) (Value, bool) {
	if index := o.find(key); index >= 0 {
		return o.at(index), true
	}
	return Null(), false
}

// IsRecord reports whether o has no table, so that reading it cannot raise a limit.
func (o *Object) IsRecord() bool { return o.table == nil }

// find returns the slot of a key, or -1.
func (o *Object) find(key string) int {
	index := o.shape.findBelow(key, o.slots())
	if o.holes > 0 && index >= 0 && o.at(index).Is(KindUnbound) {
		return -1
	}
	return index
}

// With returns a copy of o in which key has a value.
func (h *Heap) With(o *Object, key string, v Value) *Object {
	index := o.find(key)
	if index < 0 && o.holes > 0 && !o.shape.canContinue(o.slots(), key) {
		*o = *h.compacted(o, -1) // It needs a shape of its own.
	}
	shape, slots := o.shape, o.slots()
	if index < 0 {
		index, shape = slots, h.extendShape(shape, slots, key)
	}
	var changed *Object
	switch {
	case o.table != nil:
		changed = h.withTable(shape, h.edited(o.table, index, v))
	case index == MaxRecordKeys:
		changed = h.assemble(shape, append(append(Make[Value](h.Meter, index+1), o.members...), v))
	case slots > dictionaryKeys && o.edits == dictionaryEdits:
		changed = h.withTable(shape, h.edited(h.NewArray(o.members), index, v))
	default:
		changed = h.recordWith(o, shape, index, v)
		changed.edits = min(o.edits+1, dictionaryEdits)
	}
	changed.holes = o.holes
	return changed
}

func (h *Heap) recordWith(o *Object, shape *Shape, index int, v Value) *Object {
	changed, members := h.BlankRecord(shape, max(len(o.members), index+1))
	copy(members, o.members)
	members[index] = v
	return changed
}

// Without returns a copy of o that lacks a key.
func (h *Heap) Without(o *Object, key string) *Object {
	index := o.find(key)
	if index < 0 {
		return o
	}
	if !o.shape.allowsHoles() || int(o.holes) >= min(o.Len()/2, math.MaxInt32) {
		return h.compacted(o, index)
	}
	h.Spend(1)
	changed := h.With(o, key, Unbound())
	changed.holes++
	return changed
}

// compacted returns a copy of o without its holes, and without one more slot unless that is -1.
func (h *Heap) compacted(o *Object, unwanted int) *Object {
	length := o.Len()
	if unwanted >= 0 {
		length--
	}
	keys, members := Make[string](h.Meter, length), Make[Value](h.Meter, length)
	for index, key := range o.shape.keys[:o.slots()] {
		member := o.at(index)
		if member.Is(KindUnbound) {
			continue
		}
		h.Spend(1)
		if index != unwanted {
			keys, members = append(keys, key), append(members, member)
		}
	}
	return h.assemble(h.ShapeOf(keys), members)
}
