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
	index   int      // of that item; the length, if it added one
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
	length := a.Len()
	switch {
	case length >= math.MaxInt32:
	case a.form == formNewest && h.allocated() < a.version().expires:
		return h.editedInPlace(a.version(), index, item)
	case h.MayEditInPlace && !a.isWorthSharing():
		a.copies++
		length = max(length, index+1)
		items := Extend(h.Meter, Make[Value](h.Meter, length), a.tail())[:length]
		items[index] = item
		h.Charge(SizeOf[version](1))
		first := &version{Array: Array{items: items, form: formNewest}, expires: h.allocated() + int64(length)*bytesPerItem, heap: h}
		return &first.Array
	}
	if index == length {
		return h.ropeArray(h.join(h.share(a), h.leaf([]Value{item}, nil)), nil, nil)
	}
	return h.ropeArray(h.replaced(h.share(a), index, item), nil, nil)
}

func (h *Heap) editedInPlace(older *version, index int, item Value) *Array {
	h.Charge(SizeOf[version](1))
	items, length := older.items, len(older.items)
	if index == length {
		items = Append(h.Meter, items, Value{})
	}
	newest := &version{Array: Array{items: items, form: formNewest}, expires: older.expires, heap: h}
	older.undo, older.index, items[index] = [2]Value{newest.Value(), items[index]}, index, item
	older.items, older.spare, older.form = older.undo[:], uint32(length), formOlder
	return &newest.Array
}

// freeze ends the line of which a is the newest version, if it is one.
func (h *Heap) freeze(a *Array) {
	if a.form == formNewest {
		a.version().frozen = h.ropeOf(a.items)
		a.form, a.copies = formFlat, copiesBeforeSharing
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
