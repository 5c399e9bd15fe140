// Package json5 reads and writes JSON and JSON5. INTJ's parser is built on its [Scanner], and hands it
// every bracket that holds only data.
package json5

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// Scanner reads the parts of a text that JSON5 and INTJ share.
type Scanner struct {
	Text string
	At   int // the offset of the next byte; after a fault, that of the mistake
	Heap *value.Heap

	// IsSource allows what INTJ adds to literals: octal numbers and the escapes of C. It also lets strings
	// share Text, since a source lasts as long as the run.
	IsSource bool

	// IdleEscapes are the offsets of the first escapes such as \d, in which the backslash is just dropped.
	IdleEscapes []int
}

// Gap is a kind of text between words.
type Gap int

// The gaps.
const (
	NoGap Gap = iota
	Space
	LineBreak
	LineComment // without the break that ends it
	BlockComment
)

// Peek returns the next byte, and 0 at the end.
func (s *Scanner) Peek() byte {
	if s.At < len(s.Text) {
		return s.Text[s.At]
	}
	return 0
}

// AtEnd reports whether all has been read.
func (s *Scanner) AtEnd() bool { return s.At >= len(s.Text) }

// SkipGaps skips white space and comments.
func (s *Scanner) SkipGaps() {
	if c := s.Peek(); c <= ' ' || c == '/' || c >= utf8.RuneSelf {
		for s.SkipGap() != NoGap {
		}
	}
}

// SkipGap skips one run of blanks, one other space, one line break or one comment.
func (s *Scanner) SkipGap() Gap {
	s.Heap.Poll()
	rest := s.Text[s.At:]
	switch {
	case rest == "":
		return NoGap
	case rest[0] == ' ':
		s.At += len(rest) - len(strings.TrimLeft(rest, " "))
		return Space
	case strings.HasPrefix(rest, "//"):
		s.SkipLine()
		return LineComment
	case strings.HasPrefix(rest, "/*"):
		length := strings.Index(rest[2:], "*/")
		if length < 0 {
			s.FailUnfinished(s.At, "this comment is never closed", `it needs "*/"`)
		}
		s.At += len("/*") + length + len("*/")
		return BlockComment
	}
	r, size := utf8.DecodeRuneInString(rest)
	if !IsSpace(r) || r < ' ' && !s.IsSource && !unicode.IsSpace(r) {
		return NoGap
	}
	if s.At += size; isLineBreak(r) {
		return LineBreak
	}
	return Space
}

// SkipLine skips to the next line break.
func (s *Scanner) SkipLine() {
	for offset, r := range s.Text[s.At:] {
		if s.Heap.Poll(); isLineBreak(r) {
			s.At += offset
			return
		}
	}
	s.At = len(s.Text)
}

// IsSpace reports whether r separates words: JSON5's white space, and the control characters of ASCII.
func IsSpace(r rune) bool {
	return r <= ' ' || r >= utf8.RuneSelf && (r == '\uFEFF' || isLineBreak(r) || unicode.Is(unicode.Zs, r))
}

func isLineBreak(r rune) bool { return r == '\n' || r == '\r' || r == '\u2028' || r == '\u2029' }

// Fail raises a syntax error at an offset.
func (s *Scanner) Fail(at int, message, hint string) {
	s.At = at
	fault.Fatal(sdk.SyntaxError, "%s", message).WithHint(hint).Raise()
}

// Unfinished is the cause of a syntax error that more text could mend.
type Unfinished string

func (u Unfinished) Error() string { return string(u) }

// FailUnfinished raises a syntax error about something that is still open at the end of the text.
func (s *Scanner) FailUnfinished(at int, message, hint string) {
	s.At = at
	fault.Fatal(sdk.SyntaxError, "%w", Unfinished(message)).WithHint(hint).Raise()
}

// expected fails at the next character, which is not what the grammar needs.
func (s *Scanner) expected(what string) {
	if s.AtEnd() {
		s.FailUnfinished(s.At, "expected "+what+", found the end of the text", "")
	}
	r, _ := utf8.DecodeRuneInString(s.Text[s.At:])
	s.Fail(s.At, fmt.Sprintf("expected %s, found %q", what, r), TypographyHint(string(r)))
}

// TypographicQuotes are what word processors make of plain ones.
const TypographicQuotes = "“”„‟«»″‘’‚‛"

// TypographyHint names the cause if text has been through a word processor, and is otherwise empty.
func TypographyHint(text string) string {
	switch {
	case strings.ContainsAny(text, TypographicQuotes):
		return `this has a typographic quote, as word processors make; a string needs the plain " or '`
	case strings.ContainsAny(text, "–—−"):
		return "this has a typographic dash, as word processors make; a minus is the plain -"
	}
	return ""
}
