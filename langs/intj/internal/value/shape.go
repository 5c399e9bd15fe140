package value

import (
	"slices"
	"strings"
)

const (
	shapeCacheSize = 256
	cacheWays      = 2       // how many shapes with one hash it holds
	maxCachedBytes = 8 << 10 // bounds what the cache keeps alive unseen by a census

	maxSearchedKeys = 16 // more get an index
	indexEntryBytes = 48 // in a Go map, with its spare room
)

// Shape is a list of keys, shared by the objects that have them, such as the records of a table: a
// hidden class. One too large for the cache may grow: each object uses only as many keys as it has slots.
// A key comes again in such a shape when it is added to an object in which it has left a hole.
type Shape struct {
	keys    []string
	index   map[string]int   // of the first place of each key
	recent  int              // the last place that index gave, since a program often reads a key and then sets it
	repeats map[string][]int // the later places, in order
	places  []place          // of each [Field] that has been asked for, by its number
	bytes   int
	seen    epoch
}

// Keys returns the keys of a shape that [Heap.ShapeOf] has just given. The caller must not change them.
func (s *Shape) Keys() []string { return s.keys }

// IsFixed reports whether s never gets another key, so that it may be kept for more objects.
func (s *Shape) IsFixed() bool { return !s.canGrow() }

// find returns the first place of a key, or -1.
func (s *Shape) find(key string) int {
	if len(s.index) == 0 {
		return slices.Index(s.keys, key)
	}
	if s.keys[s.recent] == key {
		return s.recent
	}
	if index, ok := s.index[key]; ok {
		s.recent = index
		return index
	}
	return -1
}

// findBelow returns the last place of a key that is less than limit, or -1.
func (s *Shape) findBelow(key string, limit int) int {
	if s.repeats != nil {
		later := s.repeats[key]
		if below, _ := slices.BinarySearch(later, limit); below > 0 {
			return later[below-1]
		}
	}
	if first := s.find(key); first < limit {
		return first
	}
	return -1
}

func (s *Shape) canGrow() bool { return s.bytes > maxCachedBytes }

func (s *Shape) allowsHoles() bool { return s.canGrow() && s.index != nil }

// canContinue reports whether s has a key after its first so many, or can get it there.
func (s *Shape) canContinue(slots int, key string) bool {
	if slots < len(s.keys) {
		return s.keys[slots] == key
	}
	return s.canGrow()
}

// ShapeOf returns a shape with just these keys, less the repeats.
func (h *Heap) ShapeOf(keys []string) *Shape {
	cached := h.shapes[cacheSet(keys)*cacheWays:][:cacheWays]
	for _, s := range cached {
		if s != nil && slices.Equal(s.keys, keys) {
			return s
		}
	}
	s := &Shape{keys: Make[string](h.Meter, len(keys)), bytes: SizeOf[Shape](1)}
	h.Charge(s.bytes)
	if len(keys) > maxSearchedKeys {
		h.Charge(len(keys) * indexEntryBytes)
		s.index = make(map[string]int, len(keys))
		h.Refund(len(keys) * indexEntryBytes) // Each key is charged again when it comes.
	}
	for _, key := range keys {
		h.Poll()
		if s.find(key) < 0 {
			h.addKey(s, key)
		}
	}
	if s.bytes <= maxCachedBytes {
		copy(cached[1:], cached)
		cached[0] = s
	}
	return s
}

// cacheSet hashes little of the keys, because a collision costs only a shape.
func cacheSet(keys []string) uint {
	var hash uint
	for _, key := range keys {
		hash = hash*31 + uint(len(key))
		if key != "" {
			hash += uint(key[0])*7 + uint(key[len(key)-1])
		}
	}
	return hash % (shapeCacheSize / cacheWays)
}

func (h *Heap) addKey(s *Shape, key string) {
	bytes := len(key)
	if len(s.keys) >= maxSearchedKeys {
		bytes += indexEntryBytes
	}
	h.Charge(bytes)
	key = strings.Clone(key) // It may be a part of a much larger text.
	s.keys = Append(h.Meter, s.keys, key)
	s.bytes += bytes + SizeOf[string](1)
	switch {
	case s.index != nil:
		s.index[key] = len(s.keys) - 1
	case len(s.keys) > maxSearchedKeys:
		s.index = map[string]int{}
		for i, key := range s.keys {
			s.index[key] = i
		}
	}
}

// repeatKey adds a key that s already has.
func (h *Heap) repeatKey(s *Shape, key string) {
	key = s.keys[s.find(key)]
	h.Charge(indexEntryBytes)
	s.keys = Append(h.Meter, s.keys, key)
	s.bytes += indexEntryBytes + SizeOf[string](1)
	if s.repeats == nil {
		s.repeats = map[string][]int{}
	}
	s.repeats[key] = append(s.repeats[key], len(s.keys)-1)
}

// extendShape returns a shape that starts with so many keys of s and then a given one.
func (h *Heap) extendShape(s *Shape, slots int, key string) *Shape {
	switch {
	case !s.canContinue(slots, key):
		h.Spend(slots)
		return h.ShapeOf(append(append(make([]string, 0, maxSearchedKeys), s.keys[:slots]...), key))
	case slots < len(s.keys):
	case s.find(key) >= 0:
		h.repeatKey(s, key)
	default:
		h.addKey(s, key)
	}
	return s
}
