package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// scanner reads the parts of a text that JSON5 and INTJ share.
type scanner struct {
	text   string
	offset int // the offset of the next byte; after a fault, that of the mistake
	heap   *value.Heap

	// isSource allows what INTJ adds to literals: octal numbers and the escapes of C. It also lets strings
	// share text, since a source lasts as long as the run.
	isSource bool

	// uselessEscapes are the offsets of the first escapes such as \d, in which the backslash is just dropped.
	uselessEscapes []int
}

// trivia is a kind of text between words: white space or a comment.
type trivia int

const (
	noTrivia trivia = iota
	space
	lineBreak
	lineComment // without the break that ends it
	blockComment
)

// peek returns the next byte, and 0 at the end.
func (s *scanner) peek() byte {
	if s.offset < len(s.text) {
		return s.text[s.offset]
	}
	return 0
}

// atEnd reports whether all has been read.
func (s *scanner) atEnd() bool { return s.offset >= len(s.text) }

// skipAllTrivia skips white space and comments.
func (s *scanner) skipAllTrivia() {
	text, at := s.text, s.offset
	for end := min(len(text), at+value.ChunkBytes); at < end && isBlank(text[at]); { // It is all that most data has.
		at++
	}
	s.offset = at
	if at < len(text) && mayStartTrivia(text[at]) {
		for s.skipTrivia() != noTrivia {
		}
	}
}

// skipTrivia skips one run of blanks, one other space, one line break or one comment.
func (s *scanner) skipTrivia() trivia {
	s.heap.Poll()
	rest := s.text[s.offset:]
	switch {
	case rest == "":
		return noTrivia
	case rest[0] == ' ':
		s.offset += len(rest) - len(strings.TrimLeft(rest, " "))
		return space
	case strings.HasPrefix(rest, "//"):
		s.skipLine()
		return lineComment
	case strings.HasPrefix(rest, "/*"):
		length := strings.Index(rest[2:], "*/")
		if length < 0 {
			s.failUnfinished(s.offset, "this comment is never closed", `it needs "*/"`)
		}
		s.offset += len("/*") + length + len("*/")
		return blockComment
	}
	r, size := utf8.DecodeRuneInString(rest)
	if !IsSpace(r) || r < ' ' && !s.isSource && !unicode.IsSpace(r) {
		return noTrivia
	}
	s.offset += size
	if isLineBreak(r) {
		return lineBreak
	}
	return space
}

// skipLine skips to the next line break.
func (s *scanner) skipLine() {
	for offset, r := range s.text[s.offset:] {
		s.heap.Poll()
		if isLineBreak(r) {
			s.offset += offset
			return
		}
	}
	s.offset = len(s.text)
}

// IsSpace reports whether r separates words: JSON5's white space, and the control characters of ASCII.
func IsSpace(r rune) bool {
	return r <= ' ' || r >= utf8.RuneSelf && (r == '\uFEFF' || isLineBreak(r) || unicode.Is(unicode.Zs, r))
}

func isLineBreak(r rune) bool { return r == '\n' || r == '\r' || r == '\u2028' || r == '\u2029' }

// fail raises a syntax error at an offset.
func (s *scanner) fail(at int, message, hint string) {
	s.offset = at
	value.Fatalf(sdk.SyntaxError, "%s", message).WithHint(hint).Raise()
}

// Unfinished is the cause of a syntax error that more text could mend.
type Unfinished string

func (u Unfinished) Error() string { return string(u) }

// failUnfinished raises a syntax error about something that is still open at the end of the text.
func (s *scanner) failUnfinished(at int, message, hint string) {
	s.offset = at
	value.Fatalf(sdk.SyntaxError, "%w", Unfinished(message)).WithHint(hint).Raise()
}

// expected fails at the next character, which is not what the grammar needs.
func (s *scanner) expected(what string) {
	if s.atEnd() {
		s.failUnfinished(s.offset, "expected "+what+", found the end of the text", "")
	}
	r, _ := utf8.DecodeRuneInString(s.text[s.offset:])
	s.fail(s.offset, fmt.Sprintf("expected %s, found %q", what, r), TypographyHint(string(r)))
}

// TypographyHint names the cause if text has been through a word processor, and is otherwise empty.
func TypographyHint(text string) string {
	switch {
	case strings.ContainsAny(text, suggest.TypographicQuotes):
		return `this has a typographic quote, as word processors make; a string needs the plain " or '`
	case strings.ContainsAny(text, suggest.TypographicDashes):
		return "this has a typographic dash, as word processors make; a minus is the plain -"
	}
	return ""
}
