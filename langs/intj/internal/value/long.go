package value

import (
	"cmp"
	"unsafe"
)

// long is a whole number from data that a float may not hold exactly, such as an id. Its [Value.Kind] is
// [KindNumber], so all that computes with it takes the nearest float. Only printing and comparing look further.
type long struct {
	nearest float64
	digits  *String // in decimal, with a minus but no plus and no leading zero
}

// NewLong returns a number that keeps a copy of its digits.
func (h *Heap) NewLong(digits string, nearest float64) Value {
	h.Charge(SizeOf[long](1))
	return tagged(kindLong, unsafe.Pointer(&long{nearest: nearest, digits: h.NewString(digits)}), 0)
}

// Digits returns the text of a number that [Heap.NewLong] made.
func (v Value) Digits() (digits string, isLong bool) {
	if l := v.asLong(); l != nil {
		return l.digits.text, true
	}
	return "", false
}

func (v Value) asLong() *long { return (*long)(v.refIf(kindLong)) }

// compareNumbers goes by the digits if both have them, and else by the floats, with NaN first.
func (h *Heap) compareNumbers(a, b Value) int {
	order := cmp.Compare(a.Number(), b.Number())
	if order != 0 || a.IsFloat() || b.IsFloat() {
		return order
	}
	left, right := a.asLong().digits.text, b.asLong().digits.text
	order = cmp.Or(cmp.Compare(len(left), len(right)), h.compareText(left, right))
	if a.Number() < 0 {
		return -order
	}
	return order
}
