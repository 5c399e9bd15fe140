package value

import (
	"cmp"
	"hash/maphash"
	"slices"
)

// SortOrder orders any data: null, false, true, numbers, strings and symbols, arrays, objects. Arrays go by their
// items. Objects go by their sorted keys and then by the values of those, as in jq. But objects inside an array
// tie, so that pairs of a key and a record are sorted by the key alone. Functions and markers tie inside either,
// and otherwise raise a fault.
func (h *Heap) SortOrder(a, b Value) int {
	if a.Is(KindObject) {
		return h.deepOrder(a, b, Path{})
	}
	return h.sortOrder(a, b, Path{})
}

// deepOrder is sortOrder, except that it orders objects at any depth.
func (h *Heap) deepOrder(a, b Value, path Path) int {
	switch {
	case a.Is(KindObject) && b.Is(KindObject):
		return h.compareMembers(a.AsObject(), b.AsObject(), path.Into(a))
	case a.Is(KindArray) && b.Is(KindArray):
		return h.compareItems(a.AsArray(), b.AsArray(), path.Into(a), (*Heap).deepOrder)
	}
	return h.sortOrder(a, b, path)
}

func (h *Heap) compareMembers(a, b *Object, path Path) int {
	defer h.Refund(SizeOf[string](a.Len() + b.Len()))
	keys := h.sortedKeys(a)
	if order := slices.CompareFunc(keys, h.sortedKeys(b), h.compareText); order != 0 {
		return order
	}
	for _, key := range keys {
		left, _ := a.Get(key)
		right, _ := b.Get(key)
		if order := h.deepOrder(left, right, path); order != 0 {
			return order
		}
	}
	return 0
}

func (h *Heap) sortedKeys(o *Object) []string {
	keys := Make[string](h.Meter, o.Len())
	for key := range o.All() {
		h.Spend(1)
		keys = append(keys, key)
	}
	slices.SortFunc(keys, func(a, b string) int {
		h.Poll()
		return h.compareText(a, b)
	})
	return keys
}

func (h *Heap) sortOrder(a, b Value, path Path) int {
	rank, other := rankOf(a), rankOf(b)
	switch {
	case path.depth == 0 && max(rank, other) == rankUnordered:
		Errorf("cannot order %s and %s", a.Kind().Noun(), b.Kind().Noun()).WithHint("only data has an order").Raise()
	case rank != other:
		return cmp.Compare(rank, other)
	case rank == rankNumber:
		return h.compareNumbers(a, b)
	case rank == rankText:
		return h.compareText(a.AsString().text, b.AsString().text)
	case rank == rankArray:
		return h.compareItems(a.AsArray(), b.AsArray(), path.Into(a), (*Heap).sortOrder)
	}
	return 0
}

const (
	rankNull = iota
	rankFalse
	rankTrue
	rankNumber
	rankText
	rankArray
	rankObject
	rankUnordered
)

func rankOf(v Value) int {
	switch v.Kind() {
	case KindNull:
		return rankNull
	case KindBoolean:
		if v.IsTrue() {
			return rankTrue
		}
		return rankFalse
	case KindNumber:
		return rankNumber
	case KindString, KindSymbol:
		return rankText
	case KindArray:
		return rankArray
	case KindObject:
		return rankObject
	}
	return rankUnordered
}

// Hash returns a number that is the same for values that are [Heap.Equal], except for a long number and the
// float that is nearest to it. It differs from heap to heap, so that no data can be made to collide.
func (h *Heap) Hash(v Value) uint64 {
	if h.seed == (maphash.Seed{}) {
		h.seed = maphash.MakeSeed()
	}
	return h.hash(v, Path{})
}

func (h *Heap) hash(v Value, path Path) (hash uint64) {
	switch v.Kind() {
	case KindNumber:
		if digits, isLong := v.Digits(); isLong {
			return h.hashText(digits)
		}
		return maphash.Comparable(h.seed, v.Number()) // It takes -0 for 0, and spreads the NaNs.
	case KindString, KindSymbol:
		hash = h.hashText(v.AsString().text)
	case KindArray:
		array, inside := v.AsArray(), path.Into(v)
		for i := range array.Len() {
			h.Spend(1)
			hash = h.combine(hash, h.hash(array.At(i), inside))
		}
	case KindObject:
		inside := path.Into(v)
		for key, member := range v.AsObject().All() {
			h.Spend(1)
			hash += h.combine(h.hashText(key), h.hash(member, inside)) // A sum ignores the order of the keys.
		}
	default:
		return maphash.Comparable(h.seed, v)
	}
	return h.combine(hash, uint64(v.Kind()))
}

func (h *Heap) hashText(text string) (hash uint64) {
	for chunk := range h.Chunks(text) {
		hash = h.combine(hash, maphash.String(h.seed, chunk))
	}
	return hash
}

func (h *Heap) combine(a, b uint64) uint64 { return maphash.Comparable(h.seed, [2]uint64{a, b}) }
