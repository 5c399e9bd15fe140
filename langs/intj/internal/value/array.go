package value

const (
	// maxCopiedItems is the length up to which copying is as fast as sharing.
	maxCopiedItems = 2 * leafItems

	// copiesBeforeSharing keeps an array flat, which is the fastest to read, if it is joined or cut only
	// now and then.
	copiesBeforeSharing = 4

	// copiesBeforeRope allows one more copy, which starts a line of versions.
	copiesBeforeRope = copiesBeforeSharing + 1
)

// Array is a list that can grow at both ends.
//
// An array starts flat. One that is joined or cut again and again moves its items into a [rope], which the
// results share. What is added at the back gathers in a tail behind the rope, so that appending takes
// constant time but for one join in every leafItems. Before that, one that only has items replaced or
// added at the back is a [version].
type Array struct {
	items  []Value
	spare  uint32 // how many of items, at the start, are room for PushFront or hold the rope
	seen   epoch
	form   form
	copies uint8 // how often this array and those that it came from were copied whole
}

// form tells what the items of an [Array] hold. Fields of their own would make every array half as large again.
type form uint8

const (
	formFlat   form = iota
	formNewest      // flat, and a [version]
	formRope        // the rope, and then the tail

	// These have to be settled before most uses.
	formRange // the first of some consecutive numbers, and their count
	formOlder // the fields of a [version]; spare is the length
)

// NewRange returns the array of so many numbers from one on. It lists them only once it is needed for more than reading.
func (h *Heap) NewRange(from float64, count int) *Array {
	h.CheckSize(SizeOf[Value](count))
	a, items := h.BlankArray(2)
	a.form, items[0], items[1] = formRange, Number(from), Int(count)
	return a
}

// Settle lists the items of a, if they are not, which makes it faster to read.
func (h *Heap) Settle(a *Array) {
	switch a.form {
	case formRange:
		items := Make[Value](h.Meter, a.Len())
		for i := range cap(items) {
			items = append(items, a.rangeAt(i))
			h.Poll()
		}
		a.items, a.form = items, formFlat
	case formOlder:
		h.recall(a.version())
	}
}

func (a *Array) rangeAt(index int) Value { return Number(a.items[0].Float() + float64(index)) }

// NewArray returns an array with a copy of items.
func (h *Heap) NewArray(items []Value) *Array {
	a, room := h.BlankArray(len(items))
	Extend(h.Meter, room[:0], items)
	return a
}

// BlankArray returns an array of some length. The caller fills in its items at once.
func (h *Heap) BlankArray(length int) (a *Array, items []Value) {
	a, items = withValues[Array](h.Meter, length)
	a.items = items
	return a, items
}

// ArrayWithRoom returns an empty array that takes so many items without growing.
func (h *Heap) ArrayWithRoom(count int) *Array {
	a, room := h.BlankArray(count)
	a.items = room[:0]
	return a
}

// AdoptArray returns an array that owns items, for which the caller has been charged.
func (h *Heap) AdoptArray(items []Value) *Array {
	h.Charge(SizeOf[Array](1))
	return &Array{items: items}
}

// ropeArray returns the array of a rope, which must not be empty, and a tail with a copy of two lists.
func (h *Heap) ropeArray(r *rope, tail, more []Value) *Array {
	items := append(Make[Value](h.Meter, 1+len(tail)+len(more)), r.value())
	a := h.AdoptArray(append(append(items, tail...), more...))
	a.spare, a.form = 1, formRope
	return a
}

func (a *Array) hasRope() bool { return a.form == formRope }

func (a *Array) rope() *rope {
	if !a.hasRope() {
		return nil
	}
	return a.items[0].asRope()
}

// tail returns the items after the rope, which for a flat array are all.
func (a *Array) tail() []Value { return a.items[a.spare:] }

// Len returns the number of items.
func (a *Array) Len() int {
	switch a.form {
	case formRope:
		return a.items[0].asRope().length + len(a.items) - 1
	case formRange:
		return int(a.items[1].Float())
	case formOlder:
		return int(a.spare)
	}
	return len(a.items) - int(a.spare)
}

// At returns the item with an index. It can raise a limit.
func (a *Array) At(index int) Value {
	if a.form <= formNewest {
		return a.items[int(a.spare)+index]
	}
	return a.unlistedAt(index)
}

func (a *Array) unlistedAt(index int) Value {
	switch a.form {
	case formRange:
		return a.rangeAt(index)
	case formOlder:
		a.version().heap.Settle(a)
	}
	return a.contiguousFrom(index)[0]
}

// TryAt is [Array.At] for the machine's inner loop. It fails outside the array, and unless that is flat.
func (a *Array) TryAt(index int) (item Value, ok bool) {
	if at := index + int(a.spare); index >= 0 && uint(at) < uint(len(a.items)) && a.form <= formNewest {
		return a.items[at], true
	}
	return Value{}, false
}

// TryRangeAt is the same for an array from [Heap.NewRange], and an index that is not negative.
func (a *Array) TryRangeAt(index float64) (item Value, ok bool) {
	if a.form == formRange && index < a.items[1].Float() {
		return Number(a.items[0].Float() + index), true
	}
	return Value{}, false
}

// TryPushBack is [Heap.PushBack] for the machine's inner loop. It fails if the array has to grow.
func (a *Array) TryPushBack(item Value) bool {
	if len(a.items) == cap(a.items) {
		return false
	}
	a.items = append(a.items, item)
	return true
}

// contiguousFrom returns the items from an index on, as far as they lie side by side.
func (a *Array) contiguousFrom(index int) []Value {
	r := a.rope()
	if index >= r.len() {
		return a.tail()[index-r.len():]
	}
	leaf, index := r.leafAt(index)
	return leaf.items[index:]
}

// AppendItems appends the items of a from one index up to another to a slice that has the room.
func (h *Heap) AppendItems(items []Value, a *Array, from, to int) []Value {
	if a.form == formRange {
		for ; from < to; from++ {
			items = append(items, a.rangeAt(from))
			h.Poll()
		}
	}
	for from < to {
		h.Settle(a)
		run := a.contiguousFrom(from)
		run = run[:min(len(run), to-from)]
		items, from = Extend(h.Meter, items, run), from+len(run)
		h.Poll()
	}
	return items
}

// PushBack adds a last item.
func (h *Heap) PushBack(a *Array, item Value) {
	h.Settle(a)
	a.items = Append(h.Meter, a.items, item)
	h.Changes++
}

// PushFront adds a first item.
func (h *Heap) PushFront(a *Array, item Value) {
	h.Changes++
	h.Settle(a)
	h.freeze(a)
	if a.hasRope() {
		a.items[0] = h.join(h.leaf([]Value{item}, nil), a.rope()).value()
		return
	}
	if a.spare == 0 {
		room := min(len(a.items)/2+4, 1<<30)
		grown := Make[Value](h.Meter, room+cap(a.items))[:room]
		a.items, a.spare = Extend(h.Meter, grown, a.items), uint32(room)
	}
	a.spare--
	a.items[a.spare] = item
}

// SetItem replaces an item, which no program can do. A rope is shared, so the array becomes flat first.
func (h *Heap) SetItem(a *Array, index int, item Value) {
	if a.form != formFlat {
		*a = Array{items: h.AppendItems(Make[Value](h.Meter, a.Len()), a, 0, a.Len())}
	}
	a.tail()[index] = item
}

// JoinArrays returns a new array with the items of a and then those of b.
func (h *Heap) JoinArrays(a, b *Array) *Array {
	length := a.Len() + b.Len()
	h.Settle(a)
	h.Settle(b)
	if length <= maxCopiedItems || !a.isWorthSharing() && !b.isWorthSharing() {
		h.Spend(length)
		joined := h.ArrayWithRoom(length)
		joined.items = h.AppendItems(h.AppendItems(joined.items, a, 0, a.Len()), b, 0, b.Len())
		joined.copies = max(a.countCopy(length), b.countCopy(length))
		return joined
	}
	h.CheckSize(SizeOf[Value](length)) // Or else doubling would give any length for no memory.
	if a.isWorthSharing() && !b.hasRope() && 0 < b.Len() && b.Len() <= leafItems {
		if next := h.nextVersion(a, a.Len(), b.tail()); next != nil {
			h.Spend(b.Len())
			return next
		}
	}
	if a.hasRope() && !b.hasRope() && len(a.tail())+b.Len() <= leafItems {
		h.Spend(max(b.Len(), 1))
		return h.ropeArray(a.rope(), a.tail(), b.tail())
	}
	h.Spend(max(len(a.tail())+len(b.tail()), 1))
	return h.ropeArray(h.splice(h.share(a), h.share(b)), nil, nil)
}

// Subarray returns a new array with the items of a from one index up to another. Both must lie within it.
func (h *Heap) Subarray(a *Array, from, to int) *Array {
	length := to - from
	h.Settle(a)
	if length <= maxCopiedItems || !a.isWorthSharing() || length < len(a.tail())/2 {
		h.Spend(length)
		part := h.ArrayWithRoom(length)
		part.items = h.AppendItems(part.items, a, from, to)
		part.copies = a.countCopy(length)
		return part
	}
	if len(a.tail()) > leafItems {
		h.Spend(min(len(a.tail()), length-1))
		h.share(a)
	}
	h.Spend(1)
	r := a.rope()
	return h.ropeArray(h.cut(r, from, to), a.tail()[max(from-r.len(), 0):max(to-r.len(), 0)], nil)
}

// WithItem returns a copy of a in which an index, which must lie within it, has another item.
func (h *Heap) WithItem(a *Array, index int, item Value) *Array {
	if a.Len() > maxCopiedItems {
		h.Spend(1)
		return h.edited(a, index, item)
	}
	changed := h.Subarray(a, 0, a.Len())
	changed.items[index] = item
	return changed
}

func (a *Array) isWorthSharing() bool { return a.hasRope() || a.copies >= copiesBeforeSharing }

// countCopy notes that a went into a copy of some length, and returns the count that the copy inherits.
func (a *Array) countCopy(length int) uint8 {
	if length <= maxCopiedItems || a.Len() <= leafItems || length < a.Len()/2 {
		return 0
	}
	if a.copies < copiesBeforeSharing {
		a.copies++
	}
	return a.copies
}

// share returns a rope of all the items of a. If that took much copying, a keeps it for the next time.
func (h *Heap) share(a *Array) *rope {
	whole := h.splice(a.rope(), h.ropeOf(a.tail()))
	if len(a.tail()) > leafItems {
		if a.form == formNewest {
			a.version().frozen = whole
		}
		*a = *h.ropeArray(whole, nil, nil)
	}
	return whole
}
