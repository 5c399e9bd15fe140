package syntax

import "unicode/utf8"

// framer finds the end of a value by its brackets, strings and comments, and leaves the rest to the decoder. It also
// ends at the usual signs of a record that was cut short, so that the error need not wait for the end of the
// input: a line end in a string, and two values with nothing between them.
type framer struct {
	state        frameState
	quote        byte
	depth        int
	isAfterValue bool
	isDone       bool
}

type frameState uint8

const (
	betweenTokens frameState = iota
	inWord
	inString
	afterBackslash
	afterEscapedCR
	afterSlash
	inLineComment
	inBlockComment
	afterStar
)

// scan returns how many more bytes belong to the frame.
func (f *framer) scan(text []byte) int {
	i := 0
	for i < len(text) && !f.isDone {
		if f.state == inString { // Most bytes lie in strings, and change nothing.
			for i < len(text)-1 && text[i] != f.quote && text[i] != '\\' && text[i] > '\r' {
				i++
			}
		}
		if f.take(text[i]) {
			i++
		}
	}
	return i
}

// take reports whether it has used up a byte. If not, the state has changed.
func (f *framer) take(c byte) bool {
	switch f.state {
	case betweenTokens:
		f.startToken(c)
	case inWord:
		if isDelimiter(c) {
			f.endValue()
			return false
		}
	case inString:
		switch c {
		case f.quote:
			f.endValue()
		case '\\':
			f.state = afterBackslash
		case '\n', '\r':
			f.isDone = true
		}
	case afterBackslash:
		f.state = inString
		if c == '\r' {
			f.state = afterEscapedCR
		}
	case afterEscapedCR:
		f.state = inString
		return c == '\n'
	default:
		f.takeInComment(c)
	}
	return true
}

func isDelimiter(c byte) bool {
	switch c {
	case ' ', '\t', '\n', '\v', '\f', '\r', ',', ':', '[', ']', '{', '}', '"', '\'', '/':
		return true
	}
	return false
}

func (f *framer) startToken(c byte) {
	switch {
	case c == '/':
		f.state = afterSlash
	case c == ',' || c == ':':
		f.isAfterValue, f.isDone = false, f.depth == 0
	case c == ']' || c == '}':
		f.depth = max(f.depth-1, 0)
		f.endValue()
	case c == ' ' || '\t' <= c && c <= '\r':
		f.isDone = f.depth == 0
	case c >= utf8.RuneSelf && f.depth > 0: // It may be a space, or a letter of a key.
	case f.isAfterValue:
		f.isDone = true
	case c == '[' || c == '{':
		f.depth++
	case c == '"' || c == '\'':
		f.state, f.quote = inString, c
	default:
		f.state = inWord
	}
}

func (f *framer) endValue() { f.state, f.isAfterValue, f.isDone = betweenTokens, true, f.depth == 0 }

func (f *framer) takeInComment(c byte) {
	switch {
	case f.state == afterSlash && c == '/':
		f.state = inLineComment
	case f.state == afterSlash && c == '*':
		f.state = inBlockComment
	case f.state == afterSlash:
		f.isDone = true
	case f.state == inLineComment && (c == '\n' || c == '\r'), f.state == afterStar && c == '/':
		f.state, f.isDone = betweenTokens, f.depth == 0
	case f.state == inLineComment:
	case c == '*':
		f.state = afterStar
	default:
		f.state = inBlockComment
	}
}
