package value

import (
	"cmp"
	"encoding/binary"
	"iter"
	"math"
	"slices"
)

const (
	rankBits = 3

	// maxSharedBytes bounds the work of finding a shared prefix, to a step for each key.
	maxSharedBytes = BytesPerStep

	// leastRadixKeys is the number of keys from which a radix sort beats comparing them.
	leastRadixKeys = 256
)

// sortEntry stands for a key while it is sorted. Its abbreviation is the key's first bits: where those of two
// keys differ, they give the order, without a visit to either key's memory.
type sortEntry struct {
	abbreviation uint64
	index        int
}

// SortedIndexes yields the indexes of keys in [Heap.SortOrder]. Keys that tie keep their order. It spends a step
// for each key, and those of comparing arrays and long texts.
func (h *Heap) SortedIndexes(keys *Array) iter.Seq[int] {
	entries := h.abbreviate(keys)
	compare := func(a, b sortEntry) int {
		h.Poll()
		if a.abbreviation != b.abbreviation {
			return cmp.Compare(a.abbreviation, b.abbreviation)
		}
		return cmp.Or(h.SortOrder(keys.At(a.index), keys.At(b.index)), cmp.Compare(a.index, b.index))
	}
	if len(entries) < leastRadixKeys {
		slices.SortFunc(entries, compare)
	} else {
		entries = h.radixSort(entries)
		for from, to := 0, 0; from < len(entries); from = to {
			for to < len(entries) && entries[to].abbreviation == entries[from].abbreviation {
				to++
			}
			slices.SortFunc(entries[from:to], compare)
			h.Poll()
		}
	}
	return func(yield func(int) bool) {
		for _, entry := range entries {
			if !yield(entry.index) {
				return
			}
		}
	}
}

// SortsFasterByIndex reports whether [Heap.SortedIndexes] beats sorting items in place, in time and in steps, and
// needs only a small part of the memory limit.
func (h *Heap) SortsFasterByIndex(items *Array) bool {
	if items.Len() < leastRadixKeys || int64(SizeOf[sortEntry](2*items.Len())) > h.limits.MemoryBudget()/slackShare {
		return false
	}
	for i := range items.Len() {
		item := items.At(i)
		if text := item.AsString(); !item.IsFloat() && (text == nil || len(text.text) > ChunkBytes) {
			return false
		}
		h.Poll()
	}
	return true
}

// abbreviate returns an entry for each key: its rank, and then the start of a number or a text.
func (h *Heap) abbreviate(keys *Array) []sortEntry {
	entries, shared := Make[sortEntry](h.Meter, keys.Len()), h.sharedPrefix(keys)
	for i := range keys.Len() {
		h.Spend(1)
		key, start := keys.At(i), uint64(0)
		rank := rankOf(key)
		switch {
		case rank == rankNumber:
			start = orderedBits(key.Number())
		case rank == rankText:
			var padded [8]byte
			copy(padded[:], key.AsString().Text()[shared:])
			start = binary.BigEndian.Uint64(padded[:])
		case rank == rankUnordered && keys.Len() > 1:
			h.SortOrder(key, keys.At((i+1)%keys.Len())) // It raises the fault.
		}
		entries = append(entries, sortEntry{abbreviation: uint64(rank)<<(64-rankBits) | start>>rankBits, index: i})
	}
	return entries
}

// sharedPrefix returns the length of what all the texts among keys begin with, such as the year of dates. It
// would fill the abbreviations and tell nothing.
func (h *Heap) sharedPrefix(keys *Array) int {
	prefix, isFirst := "", true
	for i := 0; i < keys.Len() && (isFirst || prefix != ""); i++ {
		h.Poll()
		key := keys.At(i).AsString()
		if key == nil {
			continue
		}
		text := key.Text()
		if isFirst {
			prefix, isFirst = text[:min(len(text), maxSharedBytes)], false
		}
		length := 0
		for length < min(len(prefix), len(text)) && prefix[length] == text[length] {
			length++
		}
		prefix = prefix[:length]
	}
	return len(prefix)
}

// orderedBits maps floats to integers in the same order, with NaN first and -0 as 0.
func orderedBits(number float64) uint64 {
	switch {
	case math.IsNaN(number):
		return 0
	case number < 0:
		return ^math.Float64bits(number)
	}
	return math.Float64bits(number) | 1<<63
}

// radixSort orders entries by their abbreviations, a byte at a time from the lowest. It is stable.
func (h *Heap) radixSort(entries []sortEntry) []sortEntry {
	var varying uint64
	for _, entry := range entries {
		varying |= entry.abbreviation ^ entries[0].abbreviation
	}
	spare := Make[sortEntry](h.Meter, len(entries))[:len(entries)]
	for shift := 0; shift < 64; shift += 8 {
		if byte(varying>>shift) == 0 {
			continue
		}
		var places [256]int
		for _, entry := range entries {
			places[byte(entry.abbreviation>>shift)]++
		}
		next := 0
		for digit, count := range places {
			places[digit], next = next, next+count
		}
		for batch := range slices.Chunk(entries, itemsPerPoll) {
			for _, entry := range batch {
				digit := byte(entry.abbreviation >> shift)
				spare[places[digit]] = entry
				places[digit]++
			}
			h.Poll()
		}
		entries, spare = spare, entries
	}
	return entries
}
