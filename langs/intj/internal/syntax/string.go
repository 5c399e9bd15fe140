package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/esorun/esorun/langs/intj/internal/value"
)

const maxUselessEscapes = 100

// noCharacter is what an escaped line break stands for.
const noCharacter rune = -1

// stringLiteral reads a quoted string.
func (s *scanner) stringLiteral() *value.String {
	text, decoded := s.quoted()
	switch {
	case decoded != nil:
		return decoded
	case s.isSource:
		return s.heap.AdoptString(text)
	}
	return s.heap.NewString(text)
}

// quoted reads a quoted string. If that has no escape, text is a part of s.text and decoded is nil.
func (s *scanner) quoted() (text string, decoded *value.String) {
	start, quote := s.offset, s.peek()
	rest := s.text[start+1 : min(len(s.text), start+value.ChunkBytes)]
	if length := plainLength(rest, quote); length < len(rest) && rest[length] == quote {
		s.offset += length + 2
		return rest[:length], nil
	}
	return s.quotedSlowly()
}

// quotedSlowly is quoted for a string that is long, or has an escape, a control character or no end.
func (s *scanner) quotedSlowly() (text string, decoded *value.String) {
	start, quote := s.offset, s.peek()
	s.offset++
	text = s.plainRun(quote)
	if s.peek() == quote {
		s.offset++
		return text, nil
	}
	builder := s.heap.NewBuilder()
	builder.Add(text)
	for s.peek() != quote {
		if strings.TrimPrefix(s.text[s.offset:], `\`) == "" {
			s.failUnfinished(start, "this string is never closed", unclosedHint(s.text[start:]))
		}
		if s.peek() != '\\' {
			s.fail(start, "this string is not closed on its line", unclosedHint(s.text[start:s.offset]))
		}
		s.addEscape(builder)
		builder.Add(s.plainRun(quote))
	}
	s.offset++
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
func (s *scanner) plainRun(quote byte) string {
	start := s.offset
	for !s.atEnd() {
		s.offset += plainLength(s.text[s.offset:min(len(s.text), s.offset+value.ChunkBytes)], quote)
		if c := s.peek(); c == quote || c == '\\' || c == '\n' || c == '\r' || s.atEnd() {
			break
		}
		s.offset++ // It is another control character, or the chunk has ended.
		s.heap.Poll()
	}
	return s.text[start:s.offset]
}

func (s *scanner) addEscape(builder *value.Builder) {
	if r := s.escape(); r != noCharacter {
		builder.AddRune(r)
	}
}

// escape reads from a backslash on, and returns the character that it stands for.
func (s *scanner) escape() rune {
	start := s.offset
	r, size := utf8.DecodeRuneInString(s.text[start+1:])
	s.offset += 1 + size
	if i := strings.IndexRune("bfnrtv", r); i >= 0 {
		return rune("\b\f\n\r\t\v"[i])
	}
	switch {
	case isLineBreak(r):
		if r == '\r' && s.peek() == '\n' {
			s.offset++
		}
		return noCharacter
	case r == 'x':
		return s.hexDigits(start, 2)
	case r == 'u':
		return s.unicodeEscape(start)
	case isDigit(r):
		return s.octalEscape(start)
	case s.isSource && r == 'a':
		return '\a'
	case s.isSource && r == 'U':
		if long, ok := hexPrefix(s.text[s.offset:], 8); ok {
			s.offset += 8
			return long
		}
	}
	isNew := len(s.uselessEscapes) == 0 || s.uselessEscapes[len(s.uselessEscapes)-1] < start
	if isNew && len(s.uselessEscapes) < maxUselessEscapes && !strings.ContainsRune(`"'\/`, r) {
		s.uselessEscapes = append(s.uselessEscapes, start)
	}
	return r
}

// unicodeEscape reads the digits after \u, and the other half of a surrogate pair. Half a pair is no
// character, and becomes U+FFFD when it is written as UTF-8.
func (s *scanner) unicodeEscape(start int) rune {
	first := s.hexDigits(start, 4)
	if rest, ok := strings.CutPrefix(s.text[s.offset:], `\u`); ok && utf16.IsSurrogate(first) {
		second, _ := hexPrefix(rest, 4)
		if pair := utf16.DecodeRune(first, second); pair != unicode.ReplacementChar {
			s.offset += len(`\uDC00`)
			return pair
		}
	}
	return first
}

func (s *scanner) hexDigits(start, count int) rune {
	r, ok := hexPrefix(s.text[s.offset:], count)
	if !ok {
		s.fail(start, s.text[start:start+2]+" needs "+strconv.Itoa(count)+" hexadecimal digits", `a backslash itself is written \\`)
	}
	s.offset += count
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
func (s *scanner) octalEscape(start int) rune {
	var r rune
	for s.offset = start + 1; s.offset < start+4 && '0' <= s.peek() && s.peek() <= '7'; s.offset++ {
		r = r*8 + rune(s.peek()-'0')
	}
	if s.offset == start+1 || !s.isSource && (s.text[start:s.offset] != `\0` || isDigit(rune(s.peek()))) {
		s.fail(start, s.text[start:start+2]+" starts no escape", `a backslash itself is written \\`)
	}
	return r
}

// unescapeKey returns the bare key from start up to the offset, with its \u escapes decoded.
func (s *scanner) unescapeKey(start int) string {
	end := s.offset
	if !strings.Contains(s.text[start:end], `\u`) {
		return s.text[start:end]
	}
	builder := s.heap.NewBuilder()
	for s.offset = start; s.offset < end; {
		plain, _, hasEscape := strings.Cut(s.text[s.offset:end], `\u`)
		builder.Add(plain)
		s.offset += len(plain)
		if hasEscape {
			s.addEscape(builder)
		}
	}
	return builder.Finish().Text()
}

// bareKey reads an identifier of ECMAScript.
func (s *scanner) bareKey() string {
	start := s.offset
	for !s.atEnd() {
		r, size := utf8.DecodeRuneInString(s.text[s.offset:])
		starts := unicode.IsLetter(r) || r == '_' || r == '$' || strings.HasPrefix(s.text[s.offset:], `\u`) || unicode.Is(unicode.Nl, r)
		if !starts && (s.offset == start || !continuesKey(r)) {
			break
		}
		s.offset += size
		s.heap.Poll()
	}
	if s.offset == start {
		s.expected("a key")
	}
	return s.unescapeKey(start)
}

func continuesKey(r rune) bool {
	return isDigit(r) || r >= utf8.RuneSelf && (r == '\u200C' || r == '\u200D' || unicode.In(r, unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc))
}
