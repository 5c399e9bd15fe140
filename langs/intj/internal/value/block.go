package value

import "unsafe"

// A small array, record or string is allocated as one block with its contents, since an allocation costs more than
// all else that makes one.
const (
	maxInlineValues = 8
	maxInlineBytes  = 40
)

// block is a header, and an array of its contents.
type block[Header, Contents any] struct {
	header   Header
	contents Contents
}

// withValues returns a new header and so many values for it, and charges for both.
func withValues[Header Array | Object](m *Meter, count int) (*Header, []Value) {
	m.Charge(SizeOf[Header](1) + SizeOf[Value](count))
	switch count {
	case 1:
		b := new(block[Header, [1]Value])
		return &b.header, b.contents[:]
	case 2:
		b := new(block[Header, [2]Value])
		return &b.header, b.contents[:]
	case 3:
		b := new(block[Header, [3]Value])
		return &b.header, b.contents[:]
	case 4:
		b := new(block[Header, [4]Value])
		return &b.header, b.contents[:]
	case 5:
		b := new(block[Header, [5]Value])
		return &b.header, b.contents[:]
	case 6:
		b := new(block[Header, [6]Value])
		return &b.header, b.contents[:]
	case 7:
		b := new(block[Header, [7]Value])
		return &b.header, b.contents[:]
	case maxInlineValues:
		b := new(block[Header, [maxInlineValues]Value])
		return &b.header, b.contents[:]
	}
	return new(Header), make([]Value, count)
}

// withBytes returns a string of at most maxInlineBytes, and its bytes for the caller to fill in. The blocks are of
// sizes that Go's allocator has.
func withBytes(size int) (s *String, bytes []byte) {
	switch {
	case size <= 8:
		b := new(block[String, [8]byte])
		s, bytes = &b.header, b.contents[:size]
	case size <= 24:
		b := new(block[String, [24]byte])
		s, bytes = &b.header, b.contents[:size]
	default:
		b := new(block[String, [maxInlineBytes]byte])
		s, bytes = &b.header, b.contents[:size]
	}
	s.text = unsafe.String(unsafe.SliceData(bytes), size)
	return s, bytes
}
