package value

import "encoding/binary"

const (
	maxWordBytes    = 15
	wordBits        = 12      // of the index into the cache
	wordsAfterBytes = 1 << 20 // A run that allocates less does not need the cache.
)

// recentWord is a short string that has been made, with its bytes and then its length packed for a quick comparison.
type recentWord struct {
	low, high uint64
	*String
}

// word is [Heap.NewString] for a short text. Keys and words come again and again, so it looks among the recent ones first.
func (h *Heap) word(parts []string) *String {
	var packed [maxWordBytes + 1]byte
	size := 0
	for _, part := range parts {
		size += copy(packed[size:], part)
	}
	packed[maxWordBytes] = byte(size)
	low, high := binary.LittleEndian.Uint64(packed[:]), binary.LittleEndian.Uint64(packed[8:])
	if h.words == nil {
		h.words = new([1 << wordBits]recentWord)
	}
	const golden = 0x9e3779b97f4a7c15 // Fibonacci hashing
	recent := &h.words[(low^high*golden^low>>32)*golden>>(64-wordBits)]
	if recent.low != low || recent.high != high || recent.String == nil {
		*recent = recentWord{low, high, h.shortString(size, parts)}
	}
	return recent.String
}
