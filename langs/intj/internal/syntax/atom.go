package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/json5"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

const (
	reservedCharacters = ",:()[]{}#'\"`"
	operatorCharacters = "+-*/%&|^~!=<>?@$;"
)

// atom reads a word that has no brackets.
func (p *parser) atom() {
	start := p.At
	switch p.Peek() {
	case ':':
		p.Fail(start, "this ':' follows no string or name", `a symbol is written name: or "name":`)
	case '"', '\'':
		if text := p.String(); p.colon() {
			p.addLiteral(start, text.Symbol())
		} else {
			p.addLiteral(start, text.Value())
		}
	case '`':
		if name := p.backticks(); p.colon() {
			p.addLiteral(start, p.Heap.AdoptString(name).Symbol())
		} else {
			p.addName(start, name)
		}
	default:
		p.bareWord()
	}
}

func (p *parser) bareWord() {
	start := p.At
	p.At = p.wordEnd()
	end, text := p.At, p.Text[start:p.At]
	if p.colon() {
		if isInTypographicQuotes(text) { // It would silently be another key than the one that was meant.
			p.Fail(start, "this key stands in quotes that make no string", json5.TypographyHint(text))
		}
		afterColon := p.At
		p.At = end
		p.addLiteral(start, p.Heap.AdoptString(p.UnescapeKey(start)).Symbol())
		p.At = afterColon
		return
	}
	name, binds := strings.CutSuffix(text, "=")
	if binds = binds && strings.TrimRight(name, operatorCharacters) == name; !binds {
		name = text
	}
	number, length := json5.ScanNumber(name, true)
	switch {
	case name == "":
		p.Fail(start, "this '=' follows no name", "only spaces may stand between a name and its '='; the test for equality is ==")
	case length == len(name) && binds:
		p.Fail(start, fmt.Sprintf("%s is a number, and cannot be bound", fault.Shorten(name)), "")
	case length == len(name):
		p.addLiteral(start, value.Number(number))
	case binds:
		p.addBind(start, name)
	default:
		p.addName(start, name)
	}
}

func isInTypographicQuotes(text string) bool {
	first, size := utf8.DecodeRuneInString(text)
	last, _ := utf8.DecodeLastRuneInString(text[size:])
	return strings.ContainsRune(json5.TypographicQuotes, first) && strings.ContainsRune(json5.TypographicQuotes, last)
}

// wordEnd returns where the bare word that starts at At ends.
func (p *parser) wordEnd() int {
	end := p.At
	for end < len(p.Text) {
		rest := p.Text[end:]
		r, size := utf8.DecodeRuneInString(rest)
		if json5.IsSpace(r) || strings.IndexByte(reservedCharacters, rest[0]) >= 0 || strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*") {
			break
		}
		end += size
		p.Heap.Poll()
	}
	return end
}

func (p *parser) backticks() string {
	start := p.At
	length := strings.IndexAny(p.Text[start+1:], "`\n")
	if length < 0 || p.Text[start+1+length] != '`' {
		p.Fail(start, "this backtick is not closed on its line", "")
	}
	if length == 0 {
		p.Fail(start, "a name cannot be empty", "")
	}
	p.At += length + 2
	return p.Text[start+1 : p.At-1]
}

// colon reads the ':' that makes a symbol of the word before it, if one follows on this line or a later one.
func (p *parser) colon() bool {
	start := p.At
	if p.SkipGaps(); p.Peek() == ':' {
		p.At++
		return true
	}
	p.At = start
	return false
}

// addName adds a name, or its binding if nothing but spaces parts it from a lone '='.
func (p *parser) addName(start int, name string) {
	end, gap := p.At, json5.Space
	for gap == json5.Space {
		gap = p.SkipGap()
	}
	if gap == json5.NoGap && p.Peek() == '=' && p.wordEnd() == p.At+1 {
		p.At++
		p.addBind(start, name)
		return
	}
	p.At = end
	p.add(Word{Kind: Name, At: int32(start), Text: name})
}

func (p *parser) addBind(start int, name string) {
	if _, isWord := wordValue(Fold(name)); isWord {
		p.file.MayRebindWords = true
	}
	p.Heap.Charge(meter.Bytes[Detail](1))
	p.add(Word{Kind: Bind, At: int32(start), Text: name, Detail: &Detail{}})
}

func (p *parser) addLiteral(start int, literal value.Value) {
	p.add(Word{Kind: Literal, At: int32(start), Value: literal})
}
