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

// layout is a list of distinct keys, shared by the objects that have them, such as the records of a
// table. One too large for the cache may grow: each object uses only as many keys as it has values.
type layout struct {
	keys  []string
	index map[string]int
	bytes int
	seen  epoch
}

// find returns the index of a key, or -1.
func (l *layout) find(key string) int {
	if l.index == nil {
		return slices.Index(l.keys, key)
	}
	if index, ok := l.index[key]; ok {
		return index
	}
	return -1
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

// extendLayout returns a layout that starts with the keys of o and then a new one.
func (h *Heap) extendLayout(o *Object, key string) *layout {
	switch l := o.layout; {
	case o.length < len(l.keys) && l.keys[o.length] == key:
		return l
	case o.length == len(l.keys) && l.bytes > maxCachedBytes:
		h.addKey(l, key)
		return l
	}
	h.Spend(o.length)
	return h.layoutOf(meter.Append(h.Meter, o.Keys(), key))
}
