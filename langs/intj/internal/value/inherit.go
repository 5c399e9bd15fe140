package value

import "maps"

// Inherit makes h, which must be new, a copy of the heap on which a program was compiled, and returns its
// own copy of the program's constants. It only reads the original, so any number of runs can start from
// that at once.
//
// The copy is exact, down to what is shared and what has been charged. A run therefore takes the same steps
// and memory as it would on the original.
func (h *Heap) Inherit(original *Heap, constants []Value) []Value {
	h.charged, h.unrooted, h.retained = original.charged, original.unrooted, original.retained
	h.Charge(0) // The program itself may be beyond this heap's limit.

	c := cloner{heap: h, shapes: map[*Shape]*Shape{}}
	for i, cached := range original.shapes[:] {
		if cached != nil {
			h.shapes[i] = c.shape(cached)
		}
	}
	// A literal that was compiled twice is two constants. Literals share nothing else but shapes.
	clones := map[Value]Value{}
	inherited := make([]Value, len(constants), cap(constants))
	for i, constant := range constants {
		clone, isKnown := clones[constant]
		if !isKnown {
			clone = c.value(constant)
		}
		if clone.ref != constant.ref {
			clones[constant] = clone
		}
		inherited[i] = clone
	}
	return inherited
}

// cloner makes deep copies of literals, and charges nothing for them. A literal is as the parser made it,
// with no window, rope or hole.
type cloner struct {
	heap   *Heap
	shapes map[*Shape]*Shape
}

func (c cloner) value(v Value) Value {
	c.heap.Poll()
	switch v.Kind() {
	case KindString:
		return new(*v.AsString()).Value()
	case KindSymbol:
		return new(*v.AsString()).Symbol()
	case KindArray:
		return (&Array{items: c.values(v.AsArray().items)}).Value()
	case KindObject:
		object := *v.AsObject()
		object.shape, object.members = c.shape(object.shape), c.values(object.members)
		if object.table != nil {
			object.table = c.value(object.table.Value()).AsArray()
		}
		return object.Value()
	}
	return v
}

func (c cloner) values(values []Value) []Value {
	clones := make([]Value, len(values), cap(values))
	for i, v := range values {
		clones[i] = c.value(v)
	}
	return clones
}

func (c cloner) shape(s *Shape) *Shape {
	clone := c.shapes[s]
	if clone == nil {
		clone = new(*s)
		if s.canGrow() {
			clone.keys, clone.index = append(make([]string, 0, cap(s.keys)), s.keys...), maps.Clone(s.index)
		}
		c.shapes[s] = clone
	}
	return clone
}
