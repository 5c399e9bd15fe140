package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

const (
	reservedCharacters = ",:()[]{}#'\"`"
	operatorCharacters = "+-*/%&|^~!=<>?@$;"
)

// atom reads a word that has no brackets.
func (p *parser) atom() {
	start := p.offset
	switch p.peek() {
	case ':':
		p.fail(start, "this ':' follows no string or name", `a symbol is written name: or "name":`)
	case '"', '\'':
		if text := p.stringLiteral(); p.colon() {
			p.addLiteral(start, text.Symbol())
		} else {
			p.addLiteral(start, text.Value())
		}
	case '`':
		if name := p.backticks(); p.colon() {
			p.addLiteral(start, p.heap.AdoptString(name).Symbol())
		} else {
			p.addName(start, name)
		}
	default:
		p.bareWord()
	}
}

func (p *parser) bareWord() {
	start := p.offset
	p.offset = p.wordEnd()
	end, text := p.offset, p.text[start:p.offset]
	if p.colon() {
		if isInTypographicQuotes(text) { // It would silently be another key than the one that was meant.
			p.fail(start, "this key stands in quotes that make no string", TypographyHint(text))
		}
		afterColon := p.offset
		p.offset = end
		p.addLiteral(start, p.heap.AdoptString(p.unescapeKey(start)).Symbol())
		p.offset = afterColon
		return
	}
	name, binds := strings.CutSuffix(text, "=")
	binds = binds && strings.TrimRight(name, operatorCharacters) == name
	if !binds {
		name = text
	}
	number, length := ScanNumber(name, true)
	switch {
	case name == "":
		p.fail(start, "this '=' follows no name", "only spaces may stand between a name and its '='; the test for equality is ==")
	case length == len(name) && binds:
		p.fail(start, fmt.Sprintf("%s is a number, and cannot be bound", value.Shorten(name)), "")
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
	return strings.ContainsRune(suggest.TypographicQuotes, first) && strings.ContainsRune(suggest.TypographicQuotes, last)
}

// wordEnd returns where the bare word that starts at the offset ends.
func (p *parser) wordEnd() int {
	end := p.offset
	for end < len(p.text) {
		rest := p.text[end:]
		r, size := utf8.DecodeRuneInString(rest)
		if IsSpace(r) || strings.IndexByte(reservedCharacters, rest[0]) >= 0 || strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*") {
			break
		}
		end += size
		p.heap.Poll()
	}
	return end
}

func (p *parser) backticks() string {
	start := p.offset
	length := strings.IndexAny(p.text[start+1:], "`\n")
	if length < 0 || p.text[start+1+length] != '`' {
		p.fail(start, "this backtick is not closed on its line", "")
	}
	if length == 0 {
		p.fail(start, "a name cannot be empty", "")
	}
	p.offset += length + 2
	return p.text[start+1 : p.offset-1]
}

// colon reads the ':' that makes a symbol of the word before it, if one follows on this line or a later one.
func (p *parser) colon() bool {
	start := p.offset
	p.skipAllTrivia()
	if p.peek() == ':' {
		p.offset++
		return true
	}
	p.offset = start
	return false
}

// addName adds a name, or its binding if nothing but spaces parts it from a lone '='.
func (p *parser) addName(start int, name string) {
	end, gap := p.offset, space
	for gap == space {
		gap = p.skipTrivia()
	}
	if gap == noTrivia && p.peek() == '=' && p.wordEnd() == p.offset+1 {
		p.offset++
		p.addBind(start, name)
		return
	}
	p.offset = end
	p.add(Word{Kind: Name, At: int32(start), Text: name})
}

func (p *parser) addBind(start int, name string) {
	if _, isKeyword := keywordValue(Fold(name)); isKeyword {
		p.file.MayRebindKeywords = true
	}
	p.heap.Charge(value.SizeOf[Detail](1))
	p.add(Word{Kind: Bind, At: int32(start), Text: name, Detail: &Detail{}})
}

func (p *parser) addLiteral(start int, literal value.Value) {
	p.add(Word{Kind: Literal, At: int32(start), Value: literal})
}
