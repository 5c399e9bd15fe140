package value

import (
	"math"
	"strings"
	"sync"
	"unicode/utf8"
)

// String is valid UTF-8 that never changes.
type String struct {
	text     string
	length   uint32 // in code points; 0 until it is counted
	seen     epoch
	isWindow bool
	isStatic bool // it is one of the asciiCharacters
}

// asciiCharacters are the strings of one byte. All heaps share them, so nothing counts them or writes to them.
var asciiCharacters = sync.OnceValue(func() *[utf8.RuneSelf]String {
	var all [utf8.RuneSelf]String
	var text strings.Builder
	text.Grow(len(all))
	for c := range all {
		text.WriteByte(byte(c))
		all[c] = String{text: text.String()[c:], length: 1, isStatic: true}
	}
	return &all
})

// TryLength is [Heap.Length] for the machine's inner loop. It fails if the length has yet to be counted.
func (s *String) TryLength() (length int, ok bool) {
	return int(s.length), s.length > 0 || s.text == ""
}

// TryCharacter is [Heap.Substring] of one character for the machine's inner loop. It fails outside the string, and
// unless that is known to be ASCII.
func (h *Heap) TryCharacter(s *String, index int) (character *String, ok bool) {
	if int(s.length) != len(s.text) || uint(index) >= uint(len(s.text)) {
		return nil, false
	}
	return &h.characters[s.text[index]%utf8.RuneSelf], true
}

// minTextBytes is the block that Go keeps alive for even the shortest text.
const minTextBytes = 16

func stringBytes(length int) int { return SizeOf[String](1) + max(length, minTextBytes) }

// Text returns the text of s.
func (s *String) Text() string { return s.text }

// AdoptString returns a string that shares text. That must not be a part of a larger text that could
// otherwise be freed, because a census counts only the part.
func (h *Heap) AdoptString(text string) *String {
	h.Charge(stringBytes(len(text)))
	return &String{text: text}
}

// RefundString takes back the charge for a temporary string with that text.
func (h *Heap) RefundString(text string) { h.Refund(stringBytes(len(text))) }

// NewString returns a string with a copy of its parts, joined.
func (h *Heap) NewString(parts ...string) *String {
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	if size == 1 {
		for _, part := range parts {
			if part != "" && part[0] < utf8.RuneSelf {
				return &h.characters[part[0]]
			}
		}
	}
	if size <= maxWordBytes && h.IsPrivate && h.allocated() > wordsAfterBytes {
		return h.word(parts)
	}
	if size <= maxInlineBytes {
		return h.shortString(size, parts)
	}
	h.Charge(stringBytes(size))
	var joined strings.Builder
	joined.Grow(size)
	for _, part := range parts {
		for chunk := range h.Chunks(part) {
			joined.WriteString(chunk)
		}
	}
	return &String{text: joined.String()}
}

func (h *Heap) shortString(size int, parts []string) *String {
	h.Charge(stringBytes(size))
	s, room := withBytes(size)
	for _, part := range parts {
		room = room[copy(room, part):]
	}
	return s
}

// Length returns the number of code points in s.
func (h *Heap) Length(s *String) int {
	length := int(s.length)
	if length == 0 {
		length = h.CountCodePoints(s.text)
		if uint64(length) <= math.MaxUint32 {
			s.length = uint32(length)
		}
	}
	return length
}

// CountCodePoints returns the length of a text.
func (h *Heap) CountCodePoints(text string) (count int) {
	for chunk := range h.Chunks(text) {
		count += utf8.RuneCountInString(chunk)
	}
	return count
}

// cursor is the code point that was last looked up, so that a walk through a string takes linear time.
type cursor struct {
	in            *String
	index, offset int
}

// Substring returns the code points of s from one index up to another. Both must lie within it.
func (h *Heap) Substring(s *String, from, to int) *String {
	if h.Length(s) != len(s.text) {
		from, to = h.offset(s, from), h.offset(s, to)
	}
	return h.Cut(s, from, to)
}

func (h *Heap) offset(s *String, index int) int {
	c := h.cursor
	if c.in != s || index < c.index/2 {
		c = cursor{in: s}
	}
	if length := int(s.length); index <= length && length-index < index-c.index {
		c.index, c.offset = length, len(s.text)
	}
	for ; c.index < index; c.index++ {
		_, size := utf8.DecodeRuneInString(s.text[c.offset:])
		c.offset += size
		h.Poll()
	}
	for ; c.index > index; c.index-- {
		_, size := utf8.DecodeLastRuneInString(s.text[:c.offset])
		c.offset -= size
		h.Poll()
	}
	h.cursor = c
	return c.offset
}

// Builder gathers a string whose length is not known beforehand. It keeps chunks, because a buffer that
// doubles would need three times the memory and could not be interrupted while it is copied.
type Builder struct {
	heap   *Heap
	chunks []string
	last   []byte
	bytes  int
	few    [64]byte // backs last at first, since most strings are short
}

// NewBuilder returns an empty builder.
func (h *Heap) NewBuilder() *Builder {
	b := &Builder{heap: h}
	b.last = b.few[:0]
	return b
}

// Add appends text.
func (b *Builder) Add(text string) {
	for text != "" {
		chunk := FirstChunk(text)
		b.last, text = append(b.last, chunk...), text[len(chunk):]
		b.account(len(chunk))
	}
}

// AddRune appends a character, or U+FFFD for a number that is none.
func (b *Builder) AddRune(r rune) {
	before := len(b.last)
	b.last = utf8.AppendRune(b.last, r)
	b.account(len(b.last) - before)
}

// account pays for the bytes that were just added, and sets a full chunk aside.
func (b *Builder) account(added int) {
	b.heap.Spend(added / BytesPerStep)
	b.heap.Charge(added)
	b.bytes += added
	if len(b.last) >= ChunkBytes {
		b.chunks, b.last = append(b.chunks, string(b.last)), b.last[:0]
	}
}

// Finish returns all that was added.
func (b *Builder) Finish() *String {
	if len(b.chunks) == 0 {
		b.heap.Refund(b.bytes)
		if len(b.last) <= maxInlineBytes {
			return b.heap.NewString(string(b.last))
		}
		return b.heap.AdoptString(string(b.last))
	}
	s := b.heap.NewString(append(b.chunks, string(b.last))...)
	b.heap.Refund(b.bytes)
	return s
}
