package match

import (
	"bufio"
	"io"
)

// end is what [cursor.peek] gives after the last byte.
const end = -1

// cursor is a place in a stream.
type cursor struct {
	reader *bufio.Reader
	offset int64
	err    error // what has ended the stream; the bytes before it may still be unread
}

func newCursor(r io.Reader) *cursor {
	return &cursor{reader: bufio.NewReaderSize(r, 2*maxNumberBytes)}
}

// window returns the bytes ahead: at least so many, unless the stream ends first. It is valid until the next call.
func (c *cursor) window(least int) []byte {
	if c.err == nil && c.reader.Buffered() < least {
		_, c.err = c.reader.Peek(least)
	}
	ahead, _ := c.reader.Peek(c.reader.Buffered()) // That reads nothing.
	return ahead
}

// advance passes a part of the window.
func (c *cursor) advance(bytes int) {
	_, _ = c.reader.Discard(bytes) // They are buffered.
	c.offset += int64(bytes)
}

func (c *cursor) peek() int {
	if ahead := c.window(1); len(ahead) > 0 {
		return int(ahead[0])
	}
	return end
}

func (c *cursor) startsWith(text string) bool {
	ahead := c.window(len(text))
	return len(ahead) >= len(text) && string(ahead[:len(text)]) == text
}

// skip passes all the bytes of a class that come next.
func (c *cursor) skip(isInClass func(byte) bool) {
	for {
		ahead := c.window(1)
		n := prefixLength(ahead, isInClass)
		c.advance(n)
		if n < len(ahead) || n == 0 {
			return
		}
	}
}

// skipLineEnd passes one CRLF, LF or CR, and reports whether there was one.
func (c *cursor) skipLineEnd() bool {
	for _, lineEnd := range [...]string{"\n", "\r\n", "\r"} {
		if c.startsWith(lineEnd) {
			c.advance(len(lineEnd))
			return true
		}
	}
	return false
}

func (c *cursor) failure() error {
	if c.err == io.EOF {
		return nil
	}
	return c.err
}

func prefixLength(text []byte, isInClass func(byte) bool) int {
	n := 0
	for n < len(text) && isInClass(text[n]) {
		n++
	}
	return n
}
