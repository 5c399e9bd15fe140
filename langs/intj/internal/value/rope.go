package value

// leafItems bounds a leaf, and so what is copied to change one.
const leafItems = 32

// rope is a list that never changes, as an AVL tree whose leaves hold the items. Joining or cutting ropes
// takes logarithmic time, and shares all but a few paths. It holds no item that is not in the list, so
// sharing keeps no garbage alive. The empty rope is nil.
type rope struct {
	left, right *rope
	items       []Value // of a leaf
	length      int
	height      uint8 // 0 for a leaf
	seen        epoch
}

func (r *rope) len() int {
	if r == nil {
		return 0
	}
	return r.length
}

// leafAt returns the leaf that holds an index, and the index within it.
func (r *rope) leafAt(index int) (*rope, int) {
	for r.height > 0 {
		if index < r.left.length {
			r = r.left
		} else {
			r, index = r.right, index-r.left.length
		}
	}
	return r, index
}

// ropeOf returns a rope with a copy of items.
func (h *Heap) ropeOf(items []Value) *rope {
	if len(items) == 0 {
		return nil
	}
	if len(items) <= leafItems {
		return h.leaf(items, nil)
	}
	h.Poll()
	leaves := (len(items) + leafItems - 1) / leafItems
	middle := leaves / 2 * leafItems
	return h.branch(h.ropeOf(items[:middle]), h.ropeOf(items[middle:]))
}

func (h *Heap) leaf(first, second []Value) *rope {
	h.Charge(SizeOf[rope](1))
	items := Make[Value](h.Meter, len(first)+len(second))
	return &rope{items: append(append(items, first...), second...), length: cap(items)}
}

func (h *Heap) branch(left, right *rope) *rope {
	h.Charge(SizeOf[rope](1))
	return &rope{left: left, right: right, length: left.length + right.length, height: max(left.height, right.height) + 1}
}

// balanced is branch for ropes whose heights may differ by two, which takes a rotation.
func (h *Heap) balanced(left, right *rope) *rope {
	switch {
	case left.height > right.height+1:
		inner := left.right
		if inner.height <= left.left.height {
			return h.branch(left.left, h.branch(inner, right))
		}
		return h.branch(h.branch(left.left, inner.left), h.branch(inner.right, right))
	case right.height > left.height+1:
		inner := right.left
		if inner.height <= right.right.height {
			return h.branch(h.branch(left, inner), right.right)
		}
		return h.branch(h.branch(left, inner.left), h.branch(inner.right, right.right))
	}
	return h.branch(left, right)
}

// join returns one rope after another. A lone leaf is merged with its neighbour if they fit into one.
func (h *Heap) join(left, right *rope) *rope {
	switch {
	case left == nil:
		return right
	case right == nil:
		return left
	case left.height > right.height+1, left.height > 0 && right.height == 0:
		return h.balanced(left.left, h.join(left.right, right))
	case right.height > left.height+1, right.height > 0 && left.height == 0:
		return h.balanced(h.join(left, right.left), right.right)
	case left.height == 0 && left.length+right.length <= leafItems:
		return h.leaf(left.items, right.items)
	}
	return h.branch(left, right)
}

// splice is join, but also merges the leaves at the seam, so that edits in the middle leave no crumbs.
func (h *Heap) splice(left, right *rope) *rope {
	if left == nil || right == nil {
		return h.join(left, right)
	}
	last, _ := left.leafAt(left.length - 1)
	first, _ := right.leafAt(0)
	if last.length+first.length > leafItems {
		return h.join(left, right)
	}
	return h.join(h.join(left, first), h.cut(right, first.length, right.length))
}

// cut returns the items of r from one index up to another. Either may lie outside it.
func (h *Heap) cut(r *rope, from, to int) *rope {
	from, to = max(from, 0), min(to, r.len())
	switch {
	case from >= to:
		return nil
	case to-from == r.length:
		return r
	case r.height == 0:
		return h.leaf(r.items[from:to], nil)
	}
	middle := r.left.length
	return h.join(h.cut(r.left, from, to), h.cut(r.right, from-middle, to-middle))
}

// replaced returns r with another item at an index.
func (h *Heap) replaced(r *rope, index int, item Value) *rope {
	switch {
	case r.height == 0:
		changed := h.leaf(r.items, nil)
		changed.items[index] = item
		return changed
	case index < r.left.length:
		return h.branch(h.replaced(r.left, index, item), r.right)
	}
	return h.branch(r.left, h.replaced(r.right, index-r.left.length, item))
}
