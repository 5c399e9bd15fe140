package value

import (
	"cmp"
	"strings"
)

// Path leads from a value down to one of its parts. It bounds the recursion, and finds a value
// that contains itself by Brent's cycle detection, which needs no marks that a fault would leave behind. Only an
// array can close a cycle, since nothing else changes.
type Path struct {
	depth, arrays int32
	tortoise      *Array
}

// Depth returns how many containers have been entered.
func (p Path) Depth() int { return int(p.depth) }

// Into returns the path one level further, into an array or an object.
func (p Path) Into(container Value) Path {
	p.depth++
	CheckNesting(int(p.depth))
	if array := container.AsArray(); array != nil {
		if array == p.tortoise {
			raiseCycle()
		}
		p.arrays++
		if p.arrays&(p.arrays-1) == 0 {
			p.tortoise = array
		}
	}
	return p
}

func raiseCycle() { Errorf("the value contains itself").Raise() }

// Equal reports whether two values have the same kind and content. The order of keys does not matter.
func (h *Heap) Equal(a, b Value) bool { return h.equal(a, b, Path{}) }

// CanMatch reports whether v is null, a boolean, or a text that takes no steps to compare.
func (v Value) CanMatch() bool {
	return v.Is(KindNull) || v.Is(KindBoolean) || v.AsString() != nil && len(v.AsString().text) <= ChunkBytes
}

// Matches is [Heap.Equal] with a constant for which [Value.CanMatch] holds. It is small enough to be inlined.
func (v Value) Matches(constant Value) bool {
	return v.bits == constant.bits && v.ref != nil && (v.ref == constant.ref || (*String)(v.ref).text == (*String)(constant.ref).text)
}

// TryEqual is [Heap.Equal] for the machine's inner loop. It fails where that could take steps.
func TryEqual(a, b Value) (isEqual, ok bool) {
	switch kind := a.Kind(); {
	case kind != b.Kind():
		return false, true
	case kind == KindString, kind == KindSymbol:
		left, right := a.AsString().text, b.AsString().text
		return len(left) <= ChunkBytes && left == right, len(left) <= ChunkBytes
	default:
		return a == b, kind != KindNumber && kind != KindArray && kind != KindObject
	}
}

func (h *Heap) equal(a, b Value, path Path) bool {
	if a.Kind() != b.Kind() {
		return false
	}
	switch a.Kind() {
	case KindNumber:
		return a.Number() == b.Number() && h.compareNumbers(a, b) == 0
	case KindString, KindSymbol:
		left, right := a.AsString().text, b.AsString().text
		return len(left) == len(right) && h.compareText(left, right) == 0
	case KindArray:
		return a == b || h.equalItems(a.AsArray(), b.AsArray(), path.Into(a))
	case KindObject:
		return h.equalMembers(a.AsObject(), b.AsObject(), path.Into(a))
	}
	return a == b
}

func (h *Heap) equalItems(a, b *Array, path Path) bool {
	if a.Len() != b.Len() {
		return false
	}
	for i := range a.Len() {
		h.Spend(1)
		if !h.equal(a.At(i), b.At(i), path) {
			return false
		}
	}
	return true
}

func (h *Heap) equalMembers(a, b *Object, path Path) bool {
	if a.Len() != b.Len() {
		return false
	}
	for key, member := range a.All() {
		h.Spend(1)
		if other, ok := b.Get(key); !ok || !h.equal(member, other, path) {
			return false
		}
	}
	return true
}

// Compare orders two numbers, strings, symbols or arrays. Arrays go by their items; there, two values of
// a kind without an order tie, so that pairs of a key and a record can be sorted.
func (h *Heap) Compare(a, b Value) int { return h.compare(a, b, Path{}) }

func (h *Heap) compare(a, b Value, path Path) int {
	switch kind := a.Kind(); {
	case kind != b.Kind():
	case kind == KindNumber:
		return h.compareNumbers(a, b)
	case kind == KindString, kind == KindSymbol:
		return h.compareText(a.AsString().text, b.AsString().text)
	case kind == KindArray:
		return h.compareItems(a.AsArray(), b.AsArray(), path.Into(a), (*Heap).compare)
	case path.depth > 0:
		return 0
	}
	raiseUnordered(a.Kind(), b.Kind())
	return 0
}

func raiseUnordered(a, b Kind) {
	Errorf("cannot order %s and %s", a.Noun(), b.Noun()).
		WithHint("only two numbers, two strings, two symbols or two arrays have an order").Raise()
}

func (h *Heap) compareItems(a, b *Array, path Path, compare func(*Heap, Value, Value, Path) int) int {
	for i := range min(a.Len(), b.Len()) {
		h.Spend(1)
		if order := compare(h, a.At(i), b.At(i), path); order != 0 {
			return order
		}
	}
	return cmp.Compare(a.Len(), b.Len())
}

// compareText orders by code point, which in UTF-8 is by byte.
func (h *Heap) compareText(a, b string) int {
	const size = ChunkBytes
	for len(a) > size && len(b) > size && a[:size] == b[:size] {
		a, b = a[size:], b[size:]
		h.Spend(size / BytesPerStep)
	}
	return strings.Compare(a, b)
}
