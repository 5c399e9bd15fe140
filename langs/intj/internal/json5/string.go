package json5

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

const maxIdleEscapes = 100

// String reads a quoted string.
func (s *Scanner) String() *value.String {
	text, decoded := s.quoted()
	switch {
	case decoded != nil:
		return decoded
	case s.IsSource:
		return s.Heap.AdoptString(text)
	}
	return s.Heap.NewString(text)
}

// quoted reads a quoted string. If that has no escape, text is a part of Text and decoded is nil.
func (s *Scanner) quoted() (text string, decoded *value.String) {
	start, quote := s.At, s.Peek()
	s.At++
	if text = s.plainRun(quote); s.Peek() == quote {
		s.At++
		return text, nil
	}
	builder := s.Heap.NewBuilder()
	for builder.Add(text); s.Peek() != quote; builder.Add(s.plainRun(quote)) {
		if strings.TrimPrefix(s.Text[s.At:], `\`) == "" {
			s.FailUnfinished(start, "this string is never closed", unclosedHint(s.Text[start:]))
		}
		if s.Peek() != '\\' {
			s.Fail(start, "this string is not closed on its line", unclosedHint(s.Text[start:s.At]))
		}
		builder.Add(s.escape())
	}
	s.At++
	decoded = builder.Finish()
	return decoded.Text(), decoded
}

func unclosedHint(text string) string {
	if strings.ContainsAny(text, "”“’") {
		return TypographyHint(text)
	}
	return `close it with ` + text[:1] + `, and write a line break as \n`
}

// plainRun reads up to the closing quote, an escape or a line break.
func (s *Scanner) plainRun(quote byte) string {
	rest, length := s.Text[s.At:], 0
	for ; length < len(rest); length++ {
		if c := rest[length]; c == quote || c == '\\' || c == '\n' || c == '\r' {
			break
		}
		if length%meter.ChunkBytes == 0 {
			s.Heap.Poll()
		}
	}
	s.At += length
	return rest[:length]
}

// escape reads from a backslash on, and returns the text that it stands for.
func (s *Scanner) escape() string {
	start := s.At
	r, size := utf8.DecodeRuneInString(s.Text[start+1:])
	s.At += 1 + size
	if i := strings.IndexRune("bfnrtv", r); i >= 0 {
		return "\b\f\n\r\t\v"[i : i+1]
	}
	switch {
	case isLineBreak(r):
		if r == '\r' && s.Peek() == '\n' {
			s.At++
		}
		return ""
	case r == 'x':
		return string(s.hexDigits(start, 2))
	case r == 'u':
		return string(s.unicodeEscape(start))
	case isDigit(r):
		return string(s.octalEscape(start))
	case s.IsSource && r == 'a':
		return "\a"
	case s.IsSource && r == 'U':
		if long, ok := hexPrefix(s.Text[s.At:], 8); ok {
			s.At += 8
			return string(long)
		}
	}
	isNew := len(s.IdleEscapes) == 0 || s.IdleEscapes[len(s.IdleEscapes)-1] < start
	if isNew && len(s.IdleEscapes) < maxIdleEscapes && !strings.ContainsRune(`"'\/`, r) {
		s.IdleEscapes = append(s.IdleEscapes, start)
	}
	return s.Text[start+1 : s.At]
}

// unicodeEscape reads the digits after \u, and the other half of a surrogate pair. Half a pair is no
// character, and becomes U+FFFD when it is written as UTF-8.
func (s *Scanner) unicodeEscape(start int) rune {
	first := s.hexDigits(start, 4)
	if rest, ok := strings.CutPrefix(s.Text[s.At:], `\u`); ok && utf16.IsSurrogate(first) {
		second, _ := hexPrefix(rest, 4)
		if pair := utf16.DecodeRune(first, second); pair != unicode.ReplacementChar {
			s.At += len(`\uDC00`)
			return pair
		}
	}
	return first
}

func (s *Scanner) hexDigits(start, count int) rune {
	r, ok := hexPrefix(s.Text[s.At:], count)
	if !ok {
		s.Fail(start, s.Text[start:start+2]+" needs "+strconv.Itoa(count)+" hexadecimal digits", `a backslash itself is written \\`)
	}
	s.At += count
	return r
}

func hexPrefix(text string, count int) (rune, bool) {
	if len(text) < count {
		return 0, false
	}
	n, err := strconv.ParseUint(text[:count], 16, 31)
	return rune(n), err == nil
}

// octalEscape reads up to three octal digits, as in C. JSON5 has only \0.
func (s *Scanner) octalEscape(start int) rune {
	var r rune
	for s.At = start + 1; s.At < start+4 && '0' <= s.Peek() && s.Peek() <= '7'; s.At++ {
		r = r*8 + rune(s.Peek()-'0')
	}
	if s.At == start+1 || !s.IsSource && (s.Text[start:s.At] != `\0` || isDigit(rune(s.Peek()))) {
		s.Fail(start, s.Text[start:start+2]+" starts no escape", `a backslash itself is written \\`)
	}
	return r
}

// UnescapeKey returns the bare key from start up to At, with its \u escapes decoded.
func (s *Scanner) UnescapeKey(start int) string {
	end := s.At
	if !strings.Contains(s.Text[start:end], `\u`) {
		return s.Text[start:end]
	}
	builder := s.Heap.NewBuilder()
	for s.At = start; s.At < end; {
		plain, _, hasEscape := strings.Cut(s.Text[s.At:end], `\u`)
		builder.Add(plain)
		if s.At += len(plain); hasEscape {
			builder.Add(s.escape())
		}
	}
	return builder.Finish().Text()
}

// bareKey reads an identifier of ECMAScript.
func (s *Scanner) bareKey() string {
	start := s.At
	for !s.AtEnd() {
		r, size := utf8.DecodeRuneInString(s.Text[s.At:])
		starts := unicode.IsLetter(r) || r == '_' || r == '$' || strings.HasPrefix(s.Text[s.At:], `\u`) || unicode.Is(unicode.Nl, r)
		if !starts && (s.At == start || !continuesKey(r)) {
			break
		}
		s.At += size
		s.Heap.Poll()
	}
	if s.At == start {
		s.expected("a key")
	}
	return s.UnescapeKey(start)
}

func continuesKey(r rune) bool {
	return isDigit(r) || r >= utf8.RuneSelf && (r == '\u200C' || r == '\u200D' || unicode.In(r, unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc))
}
