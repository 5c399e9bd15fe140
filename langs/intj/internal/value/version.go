package value

import (
	"math"
	"unsafe"
)

// bytesPerItem is how much a run may allocate, for each item, while a line of versions shares its items.
const bytesPerItem = 96

// version is an Array that has come from another by one edit.
//
// A loop that changes a large value seldom looks at the earlier ones again. So the newest version has the items, flat,
// and an edit changes them in place. The one before keeps only what it takes to undo that: Baker's version arrays. If
// an older version is used after all, the whole line turns to ropes, where any version is as cheap as another.
//
// An older version keeps all the newer ones alive, and what they hold. To bound that garbage, a line expires once
// the run has allocated a multiple of its size, and the next edit starts a new one with a copy.
type version struct {
	Array
	undo    [2]Value // of an older one: the next version, and the item that it replaced
	index   int      // of that item; the length, if it added items
	frozen  *rope    // the items, once they no longer lie where older versions would look for them
	expires int64    // by [Meter.allocated]
	heap    *Heap
}

// version returns the version of which a is the first field. It must be or have been of formNewest.
func (a *Array) version() *version { return (*version)(unsafe.Pointer(a)) }

// edited returns an array like a with an item at an index, which may be the length. It spends no steps, since it
// takes amortised logarithmic time at worst.
func (h *Heap) edited(a *Array, index int, item Value) *Array {
	h.Settle(a)
	if next := h.nextVersion(a, index, []Value{item}); next != nil {
		return next
	}
	if index == a.Len() {
		return h.ropeArray(h.join(h.share(a), h.leaf([]Value{item}, nil)), nil, nil)
	}
	return h.ropeArray(h.replaced(h.share(a), index, item), nil, nil)
}

// nextVersion returns a version of a, which is settled, with one item replaced or with some added at its length. It is nil if
// a should be a rope instead.
func (h *Heap) nextVersion(a *Array, index int, changed []Value) *Array {
	length := max(a.Len(), index+len(changed))
	isInPlace := a.form == formNewest && h.allocated() < a.version().expires
	if length > math.MaxInt32 || !isInPlace && (!h.IsPrivate || a.hasRope() || a.copies >= copiesBeforeRope) {
		return nil
	}
	h.Charge(SizeOf[version](1))
	next := &version{Array: Array{form: formNewest, copies: copiesBeforeSharing}, heap: h}
	if isInPlace {
		older := a.version()
		next.items, next.expires = Reserve(h.Meter, a.items, length-len(a.items))[:length], older.expires
		older.undo, older.index = [2]Value{next.Value(), next.items[index]}, index
		a.items, a.spare, a.form = older.undo[:], uint32(len(a.items)), formOlder
	} else {
		a.copies++
		next.items = Extend(h.Meter, Make[Value](h.Meter, length), a.tail())[:length]
		next.expires = h.allocated() + int64(length)*bytesPerItem
	}
	copy(next.items[index:], changed)
	return &next.Array
}

// freeze ends the line of which a is the newest version, if it is one.
func (h *Heap) freeze(a *Array) {
	if a.form == formNewest {
		a.version().frozen = h.ropeOf(a.items)
		a.form, a.copies = formFlat, copiesBeforeRope
	}
}

// recall turns an older version into a rope, and all the versions after it, any of which may be used next.
func (h *Heap) recall(wanted *version) {
	var line []*version
	newer := wanted
	for ; newer.form == formOlder; newer = newer.undo[0].AsArray().version() {
		line = append(line, newer)
		h.Poll()
	}
	h.freeze(&newer.Array)
	for i := len(line) - 1; i >= 0; i-- {
		unrooted, v := h.unrooted, line[i]
		r := h.cut(newer.frozen, 0, v.Len())
		if v.index < r.length {
			r = h.replaced(r, v.index, v.undo[1])
		}
		*v = version{Array: *h.ropeArray(r, nil, nil), frozen: r}
		newer, line[i], h.unrooted = v, nil, unrooted // It is in the census's reach, or garbage.
		h.Poll()
	}
}
