package value

import (
	"math"
	"unicode/utf8"
	"unsafe"
)

// maxCopiedBytes is the length up to which copying a text is as fast as sharing it.
const maxCopiedBytes = 256

// buffer holds the text of the long strings that were joined or cut from one another. Its used part never
// changes, and can grow into the room at either end. Each string covers more than half of its buffer, which
// bounds what a part keeps alive.
type buffer struct {
	bytes      []byte
	start, end int // of the used part
	seen       epoch
}

// window is a String whose text lies in a buffer. Other strings are spared these fields.
type window struct {
	String
	buffer     *buffer
	start, end int
}

// window returns the window of which s is the first field, or nil.
func (s *String) window() *window {
	if !s.isWindow {
		return nil
	}
	return (*window)(unsafe.Pointer(s))
}

func (h *Heap) newWindow(b *buffer, start, end int) *String {
	h.Charge(SizeOf[window](1))
	text := unsafe.String(&b.bytes[start], end-start)
	w := &window{String: String{text: text, isWindow: true}, buffer: b, start: start, end: end}
	return &w.String
}

// buffered returns a string with a copy of two texts, in a new buffer with room before and after them.
func (h *Heap) buffered(before int, first, second string, after int) *String {
	end := before + len(first) + len(second)
	h.Charge(SizeOf[buffer](1) + end + after)
	b := &buffer{bytes: make([]byte, end+after), start: before, end: end}
	h.copyText(b.bytes[before:], first)
	h.copyText(b.bytes[before+len(first):], second)
	return h.newWindow(b, before, end)
}

func (h *Heap) copyText(into []byte, text string) {
	for chunk := range h.Chunks(text) {
		into = into[copy(into, chunk):]
	}
}

// JoinStrings returns a followed by b. Adding to either end of the last result takes amortised time in
// proportion to what is added.
func (h *Heap) JoinStrings(a, b *String) *String {
	if len(a.text)+len(b.text) <= maxCopiedBytes {
		return h.NewString(a.text, b.text)
	}
	if len(a.text) >= len(b.text) {
		return h.withLength(h.appended(a, b.text), a, 1, b.text)
	}
	return h.withLength(h.prepended(a.text, b), b, 1, a.text)
}

func (h *Heap) appended(s *String, text string) *String {
	w := s.window()
	if w == nil || w.end != w.buffer.end {
		return h.buffered(0, s.text, text, 0)
	}
	b := w.buffer
	if len(text) > len(b.bytes)-b.end {
		room := roomFor(s, text)
		return h.buffered(min(b.start, room), s.text, text, room)
	}
	h.copyText(b.bytes[b.end:], text)
	b.end += len(text)
	return h.newWindow(b, w.start, b.end)
}

func (h *Heap) prepended(text string, s *String) *String {
	w := s.window()
	if w == nil || w.start != w.buffer.start {
		return h.buffered(0, text, s.text, 0)
	}
	b := w.buffer
	if len(text) > b.start {
		room := roomFor(s, text)
		return h.buffered(room, text, s.text, min(len(b.bytes)-b.end, room))
	}
	h.copyText(b.bytes[b.start-len(text):], text)
	b.start -= len(text)
	return h.newWindow(b, b.start, w.end)
}

// roomFor returns the room that makes a string grow by a quarter at each copy, counting what is added.
func roomFor(s *String, added string) int { return max(len(s.text)/4-len(added), 0) }

// Cut returns the text of s from one byte offset up to another. Both must lie between characters.
func (h *Heap) Cut(s *String, from, to int) *String {
	w, size := s.window(), to-from
	if size <= maxCopiedBytes || size <= len(s.text)/2 {
		return h.NewString(s.text[from:to])
	}
	var part *String
	if w == nil || size <= len(w.buffer.bytes)/2 {
		part = h.buffered(0, s.text[from:to], "", 0)
	} else {
		h.Spend((len(s.text) - size) / BytesPerStep) // For counting what is cut off.
		part = h.newWindow(w.buffer, w.start+from, w.start+to)
	}
	return h.withLength(part, s, -1, s.text[:from], s.text[to:])
}

// withLength gives s the length of its origin, if that is counted, plus or minus that of some texts. A loop
// that asks for the length at each turn would otherwise count it all anew.
func (h *Heap) withLength(s, origin *String, sign int, texts ...string) *String {
	if origin.length == 0 || uint64(len(s.text)) > math.MaxUint32 {
		return s
	}
	length := int(origin.length)
	for _, text := range texts {
		for text != "" {
			h.Poll()
			chunk := FirstChunk(text)
			length, text = length+sign*utf8.RuneCountInString(chunk), text[len(chunk):]
		}
	}
	s.length = uint32(length)
	return s
}
