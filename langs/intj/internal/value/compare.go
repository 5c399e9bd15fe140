package value

import (
	"cmp"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/meter"
)

// Descent is the way from a value down to one of its parts. It bounds the recursion, and finds a value
// that contains itself by Brent's method, which needs no marks that a fault would leave behind. Only an
// array can close a cycle, since nothing else changes.
type Descent struct {
	depth, arrays int32
	landmark      *Array
}

// Depth returns how many containers have been entered.
func (d Descent) Depth() int { return int(d.depth) }

// Into returns the descent one step further, into an array or an object.
func (d Descent) Into(container Value) Descent {
	d.depth++
	fault.CheckNesting(int(d.depth))
	if array := container.AsArray(); array != nil {
		if array == d.landmark {
			raiseCycle()
		}
		if d.arrays++; d.arrays&(d.arrays-1) == 0 {
			d.landmark = array
		}
	}
	return d
}

func raiseCycle() { fault.Runtime("the value contains itself").Raise() }

// Equal reports whether two values have the same kind and content. The order of keys does not matter.
func (h *Heap) Equal(a, b Value) bool { return h.equal(a, b, Descent{}) }

func (h *Heap) equal(a, b Value, way Descent) bool {
	if a.Kind() != b.Kind() {
		return false
	}
	switch a.Kind() {
	case KindNumber:
		return a.Number() == b.Number()
	case KindString, KindSymbol:
		left, right := a.AsString().text, b.AsString().text
		return len(left) == len(right) && h.compareText(left, right) == 0
	case KindArray:
		return a == b || h.equalItems(a.AsArray(), b.AsArray(), way.Into(a))
	case KindObject:
		return h.equalMembers(a.AsObject(), b.AsObject(), way.Into(a))
	}
	return a == b
}

func (h *Heap) equalItems(a, b *Array, way Descent) bool {
	if a.Len() != b.Len() {
		return false
	}
	for i := range a.Len() {
		if h.Spend(1); !h.equal(a.At(i), b.At(i), way) {
			return false
		}
	}
	return true
}

func (h *Heap) equalMembers(a, b *Object, way Descent) bool {
	if a.Len() != b.Len() {
		return false
	}
	for key, member := range a.All() {
		h.Spend(1)
		if other, ok := b.Get(key); !ok || !h.equal(member, other, way) {
			return false
		}
	}
	return true
}

// Compare orders two numbers, strings, symbols or arrays. Arrays go by their items; there, two values of
// a kind without an order tie, so that pairs of a key and a record can be sorted.
func (h *Heap) Compare(a, b Value) int { return h.compare(a, b, Descent{}) }

func (h *Heap) compare(a, b Value, way Descent) int {
	switch kind := a.Kind(); {
	case kind != b.Kind():
	case kind == KindNumber:
		return cmp.Compare(a.Number(), b.Number())
	case kind == KindString, kind == KindSymbol:
		return h.compareText(a.AsString().text, b.AsString().text)
	case kind == KindArray:
		return h.compareItems(a.AsArray(), b.AsArray(), way.Into(a))
	case way.depth > 0:
		return 0
	}
	raiseUnordered(a.Kind(), b.Kind())
	return 0
}

func raiseUnordered(a, b Kind) {
	fault.Runtime("cannot order %s and %s", a.Noun(), b.Noun()).
		WithHint("only two numbers, two strings, two symbols or two arrays have an order").Raise()
}

func (h *Heap) compareItems(a, b *Array, way Descent) int {
	for i := range min(a.Len(), b.Len()) {
		h.Spend(1)
		if order := h.compare(a.At(i), b.At(i), way); order != 0 {
			return order
		}
	}
	return cmp.Compare(a.Len(), b.Len())
}

// compareText orders by code point, which in UTF-8 is by byte.
func (h *Heap) compareText(a, b string) int {
	const size = meter.ChunkBytes
	for len(a) > size && len(b) > size && a[:size] == b[:size] {
		a, b = a[size:], b[size:]
		h.Spend(size / meter.BytesPerStep)
	}
	return strings.Compare(a, b)
}
