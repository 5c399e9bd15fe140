// Package match decides whether a program's output is the answer. It reads both as streams, so it needs the
// same little memory for a file, a line or a token of any length.
package match

import (
	"bytes"
	"errors"
	"io"
)

// Mode is what a comparison looks at.
type Mode string

// The modes.
const (
	Exact  Mode = "exact"  // every byte
	Lines  Mode = "lines"  // all but the kind of line end, trailing blanks and trailing empty lines
	Tokens Mode = "tokens" // the words between whitespace, as Kattis's default validator does
)

// Rule says what counts as the same.
type Rule struct {
	Mode       Mode
	IgnoreCase bool     // of the letters of ASCII
	Tolerance  *float64 // for Tokens: how far a number may be off, absolutely or relatively; nil compares numbers as text
}

// Mismatch is where two texts begin to differ, as an offset into each.
type Mismatch struct{ Answer, Output int64 }

// Compare returns nil if the output is the answer. An error is one of reading.
func (r Rule) Compare(answer, output io.Reader) (*Mismatch, error) {
	c := comparison{Rule: r, answer: newCursor(answer), output: newCursor(output)}
	var mismatch *Mismatch
	switch r.Mode {
	case Lines:
		mismatch = c.lines()
	case Tokens:
		mismatch = c.tokens()
	default:
		mismatch = c.exact()
	}
	return mismatch, errors.Join(c.answer.failure(), c.output.failure())
}

// comparison is a rule at work on two texts.
type comparison struct {
	Rule
	answer, output *cursor
}

func (c comparison) here() *Mismatch { return &Mismatch{c.answer.offset, c.output.offset} }

// unlessAtEnd returns a mismatch unless both texts have been read to their end.
func (c comparison) unlessAtEnd(mismatch *Mismatch) *Mismatch {
	if c.answer.peek() == end && c.output.peek() == end {
		return nil
	}
	return mismatch
}

func (c comparison) exact() *Mismatch {
	c.skipIdentical(func(byte) bool { return true })
	c.skipCommon(func(byte) bool { return false })
	return c.unlessAtEnd(c.here())
}

func (c comparison) lines() *Mismatch {
	if !c.output.startsWith(byteOrderMark) && c.answer.startsWith(byteOrderMark) {
		c.answer.advance(len(byteOrderMark))
	}
	for {
		c.skipIdentical(func(b byte) bool { return b == '\n' })
		c.skipCommon(isLineEnd)
		mismatch := c.here()
		c.answer.skip(isBlank)
		c.output.skip(isBlank)
		if c.answer.peek() == end || c.output.peek() == end {
			c.answer.skip(isBlankOrLineEnd)
			c.output.skip(isBlankOrLineEnd)
			return c.unlessAtEnd(c.textAfter(mismatch))
		}
		if !c.answer.skipLineEnd() || !c.output.skipLineEnd() {
			return mismatch
		}
	}
}

// textAfter moves a mismatch at the end of one text to the next line that the other has.
func (c comparison) textAfter(mismatch *Mismatch) *Mismatch {
	if c.answer.peek() != end {
		mismatch.Answer = c.answer.offset
	}
	if c.output.peek() != end {
		mismatch.Output = c.output.offset
	}
	return mismatch
}

// skipIdentical is a short cut through whole lines or tokens that have the same bytes in both texts, which every
// rule accepts. It may stop sooner, but only after a byte that ends one.
func (c comparison) skipIdentical(endsUnit func(byte) bool) {
	for {
		answer := c.answer.window(1)
		n := identicalLength(answer, c.output.window(1))
		for n > 0 && !endsUnit(answer[n-1]) {
			n--
		}
		if n == 0 {
			return
		}
		c.answer.advance(n)
		c.output.advance(n)
	}
}

// identicalLength returns the length of the prefix that two texts share.
func identicalLength(a, b []byte) int {
	const stride = 64
	n, length := 0, min(len(a), len(b))
	for n+stride <= length && bytes.Equal(a[n:n+stride], b[n:n+stride]) {
		n += stride
	}
	for n < length && a[n] == b[n] {
		n++
	}
	return n
}

// skipCommon passes the bytes that both texts have next, up to one at which it has to stop.
func (c comparison) skipCommon(stopsAt func(byte) bool) {
	for {
		answer, output := c.answer.window(1), c.output.window(1)
		n, length := 0, min(len(answer), len(output))
		for n < length && !stopsAt(answer[n]) && c.same(answer[n], output[n]) {
			n++
		}
		c.answer.advance(n)
		c.output.advance(n)
		if n < length || length == 0 {
			return
		}
	}
}

func (r Rule) same(a, b byte) bool { return a == b || r.IgnoreCase && lower(a) == lower(b) }

func lower(b byte) byte {
	if 'A' <= b && b <= 'Z' {
		return b + 'a' - 'A'
	}
	return b
}

const byteOrderMark = "\uFEFF"

func isBlank(b byte) bool          { return b == ' ' || b == '\t' }
func isLineEnd(b byte) bool        { return b == '\n' || b == '\r' }
func isBlankOrLineEnd(b byte) bool { return isBlank(b) || isLineEnd(b) }
