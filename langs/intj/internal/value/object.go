package value

import (
	"iter"
	"math"
	"slices"
)

const (
	branchBits = 5
	branching  = 1 << branchBits

	// MaxRecordKeys is how many keys an object can have and still be a record, whose values lie side by side.
	MaxRecordKeys = branching
)

// Object maps keys to values, in the order in which the keys came. It never changes.
//
// The values of a large object are the leaves of a tree of arrays, so that a changed copy shares all
// but one path with its original. Counting words in an object then takes linear time. For the same
// reason, a key that is removed from a large object leaves a hole: its slot stays, with an unbound value.
type Object struct {
	shape *Shape
	root  []Value
	slots int // how many keys of the shape it uses
	holes uint32
	shift uint8 // of an index, to choose among root; 0 if root holds the values themselves
	seen  epoch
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
	if len(values) > branching {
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
	o.shape, o.root, o.slots = shape, members, keys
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
	h.Charge(SizeOf[Object](1))
	o := &Object{shape: shape, root: members, slots: len(members)}
	for ; len(o.root) > branching; o.shift += branchBits {
		branches := Make[Value](h.Meter, (len(o.root)+branching-1)/branching)
		for branch := range slices.Chunk(o.root, branching) {
			branches = append(branches, h.NewArray(branch).Value())
			h.Poll()
		}
		h.Refund(SizeOf[Value](len(o.root)))
		o.root = branches
	}
	return o
}

// Len returns the number of keys.
func (o *Object) Len() int { return o.slots - int(o.holes) }

// All yields the keys in order, with their values.
func (o *Object) All() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for index, key := range o.shape.keys[:o.slots] {
			if member := o.at(index); !member.Is(KindUnbound) && !yield(key, member) {
				return
			}
		}
	}
}

// at returns the value in a slot.
func (o *Object) at(index int) Value {
	branch := o.root
	for shift := o.shift; shift > 0; shift -= branchBits {
		branch = branch[index>>shift%branching].AsArray().items
	}
	return branch[index%branching]
}

// Get returns the value of a key, and whether there is one.
func (o *Object) Get(key string) (Value, bool) {
	if index := o.find(key); index >= 0 {
		return o.at(index), true
	}
	return Null(), false
}

// find returns the slot of a key, or -1.
func (o *Object) find(key string) int {
	index := o.shape.findBelow(key, o.slots)
	if o.holes > 0 && index >= 0 && o.at(index).Is(KindUnbound) {
		return -1
	}
	return index
}

// With returns a copy of o in which key has a value.
func (h *Heap) With(o *Object, key string, v Value) *Object {
	index := o.find(key)
	if index < 0 && o.holes > 0 && !o.shape.canContinue(o.slots, key) {
		*o = *h.compacted(o, -1) // It needs a shape of its own.
	}
	if index >= 0 && o.isRecord() {
		return h.recordWith(o, index, v)
	}
	h.Charge(SizeOf[Object](1))
	changed := &Object{shape: o.shape, root: o.root, slots: o.slots, holes: o.holes, shift: o.shift}
	if index < 0 {
		index, changed.slots, changed.shape = o.slots, o.slots+1, h.extendShape(o.shape, o.slots, key)
	}
	if index == branching<<o.shift {
		changed.root, changed.shift = []Value{h.NewArray(o.root).Value()}, o.shift+branchBits
	}
	changed.root = h.branchWith(changed.root, changed.shift, index, v)
	return changed
}

func (o *Object) isRecord() bool { return o.shift == 0 && o.holes == 0 }

func (h *Heap) recordWith(o *Object, index int, v Value) *Object {
	changed, members := h.BlankRecord(o.shape, o.slots)
	copy(members, o.root)
	members[index] = v
	return changed
}

func (h *Heap) branchWith(branch []Value, shift uint8, index int, v Value) []Value {
	at := index >> shift % branching
	if shift > 0 {
		var below []Value
		if at < len(branch) {
			below = branch[at].AsArray().items
		}
		v = h.AdoptArray(h.branchWith(below, shift-branchBits, index, v)).Value()
	}
	length := max(len(branch), at+1)
	changed := append(Make[Value](h.Meter, length), branch...)[:length]
	changed[at] = v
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
	for index, key := range o.shape.keys[:o.slots] {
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
