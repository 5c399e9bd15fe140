package value

import "github.com/esorun/esorun/langs/intj/internal/meter"

// Array is a list that can grow at both ends, each in constant amortised time.
type Array struct {
	items []Value
	spare uint32 // how many of items, at the start, are room for PushFront
	seen  epoch
}

// NewArray returns an array with a copy of items.
func (h *Heap) NewArray(items []Value) *Array {
	return h.AdoptArray(meter.Extend(h.Meter, meter.Make[Value](h.Meter, len(items)), items))
}

// AdoptArray returns an array that owns items, for which the caller has been charged.
func (h *Heap) AdoptArray(items []Value) *Array {
	h.Charge(meter.Bytes[Array](1))
	return &Array{items: items}
}

// Items returns the array's own items, which are valid until it changes.
func (a *Array) Items() []Value { return a.items[a.spare:] }

// PushBack adds a last item.
func (h *Heap) PushBack(a *Array, item Value) { a.items = meter.Append(h.Meter, a.items, item) }

// PushFront adds a first item.
func (h *Heap) PushFront(a *Array, item Value) {
	if a.spare == 0 {
		room := min(len(a.items)/2+4, 1<<30)
		grown := meter.Make[Value](h.Meter, room+cap(a.items))[:room]
		a.items, a.spare = meter.Extend(h.Meter, grown, a.items), uint32(room)
	}
	a.spare--
	a.items[a.spare] = item
}
