package value

import (
	"cmp"
	"hash/maphash"
)

// SortOrder orders any data: null, false, true, numbers, strings and symbols, arrays, objects. Arrays go by their
// items. Objects tie, so that pairs of a key and a record are sorted by the key alone. So do functions and
// markers inside an array; outside one they raise a fault.
func (h *Heap) SortOrder(a, b Value) int { return h.sortOrder(a, b, Path{}) }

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
