package value

import (
	"slices"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/meter"
)

const (
	layoutCacheSize = 256
	maxCachedBytes  = 8 << 10 // bounds what the cache keeps alive unseen by a census

	maxSearchedKeys = 16 // more get an index
	indexEntryBytes = 48 // in a Go map, with its spare room
)

// layout is a list of keys, shared by the objects that have them, such as the records of a
// table. One too large for the cache may grow: each object uses only as many keys as it has slots.
// A key comes again in such a layout when it is added to an object in which it has left a hole.
type layout struct {
	keys    []string
	index   map[string]int   // of the first place of each key
	repeats map[string][]int // the later places, in order
	bytes   int
	seen    epoch
}

// find returns the first place of a key, or -1.
func (l *layout) find(key string) int {
	if l.index == nil {
		return slices.Index(l.keys, key)
	}
	if index, ok := l.index[key]; ok {
		return index
	}
	return -1
}

// findBelow returns the last place of a key that is less than limit, or -1.
func (l *layout) findBelow(key string, limit int) int {
	if l.repeats != nil {
		later := l.repeats[key]
		if below, _ := slices.BinarySearch(later, limit); below > 0 {
			return later[below-1]
		}
	}
	if first := l.find(key); first < limit {
		return first
	}
	return -1
}

func (l *layout) canGrow() bool { return l.bytes > maxCachedBytes }

func (l *layout) allowsHoles() bool { return l.canGrow() && l.index != nil }

// canContinue reports whether l has a key after its first so many, or can get it there.
func (l *layout) canContinue(slots int, key string) bool {
	if slots < len(l.keys) {
		return l.keys[slots] == key
	}
	return l.canGrow()
}

// layoutOf returns a layout with just these keys, less the repeats.
func (h *Heap) layoutOf(keys []string) *layout {
	cached := &h.layouts[cacheSlot(keys)]
	if *cached != nil && slices.Equal((*cached).keys, keys) {
		return *cached
	}
	l := &layout{keys: meter.Make[string](h.Meter, len(keys)), bytes: meter.Bytes[layout](1)}
	h.Charge(l.bytes)
	if len(keys) > maxSearchedKeys {
		h.Charge(len(keys) * indexEntryBytes)
		l.index = make(map[string]int, len(keys))
		h.Refund(len(keys) * indexEntryBytes) // Each key is charged again when it comes.
	}
	for _, key := range keys {
		if h.Poll(); l.find(key) < 0 {
			h.addKey(l, key)
		}
	}
	if l.bytes <= maxCachedBytes {
		*cached = l
	}
	return l
}

// cacheSlot hashes little of the keys, because a collision costs only a layout.
func cacheSlot(keys []string) uint {
	var hash uint
	for _, key := range keys {
		if hash = hash*31 + uint(len(key)); key != "" {
			hash += uint(key[0])*7 + uint(key[len(key)-1])
		}
	}
	return hash % layoutCacheSize
}

func (h *Heap) addKey(l *layout, key string) {
	bytes := len(key)
	if len(l.keys) >= maxSearchedKeys {
		bytes += indexEntryBytes
	}
	h.Charge(bytes)
	key = strings.Clone(key) // It may be a part of a much larger text.
	l.keys = meter.Append(h.Meter, l.keys, key)
	l.bytes += bytes + meter.Bytes[string](1)
	switch {
	case l.index != nil:
		l.index[key] = len(l.keys) - 1
	case len(l.keys) > maxSearchedKeys:
		l.index = map[string]int{}
		for i, key := range l.keys {
			l.index[key] = i
		}
	}
}

// repeatKey adds a key that l already has.
func (h *Heap) repeatKey(l *layout, key string) {
	key = l.keys[l.find(key)]
	h.Charge(indexEntryBytes)
	l.keys = meter.Append(h.Meter, l.keys, key)
	l.bytes += indexEntryBytes + meter.Bytes[string](1)
	if l.repeats == nil {
		l.repeats = map[string][]int{}
	}
	l.repeats[key] = append(l.repeats[key], len(l.keys)-1)
}

// extendLayout returns a layout that starts with so many keys of l and then a given one.
func (h *Heap) extendLayout(l *layout, slots int, key string) *layout {
	switch {
	case !l.canContinue(slots, key):
		h.Spend(slots)
		return h.layoutOf(meter.Append(h.Meter, l.keys[:slots:slots], key))
	case slots < len(l.keys):
	case l.find(key) >= 0:
		h.repeatKey(l, key)
	default:
		h.addKey(l, key)
	}
	return l
}
