package syntax

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/esorun/esorun/sdk"
)

// endOfText is what the scanner sees after the last character.
const endOfText = -1

// scanner stands on the next character that is not whitespace.
type scanner struct {
	text     string
	at       int
	next     rune
	lastEnd  int      // the end of the last character taken
	recent   [2]int64 // what "_" and "$" stand for
	literals int
	slips    []Problem
}

func newScanner(text string) scanner {
	s := scanner{text: text, recent: [2]int64{-1, -1}}
	s.moveTo(0)
	return s
}

// isWhitespace includes the letters, which is how JUSTIF has comments.
func isWhitespace(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func (s *scanner) moveTo(offset int) {
	s.lastEnd = offset
	for i, r := range s.text[offset:] {
		if !isWhitespace(r) {
			s.at, s.next = offset+i, r
			return
		}
	}
	s.at, s.next = len(s.text), endOfText
}

// take consumes the next character, which is ASCII, and returns its offset.
func (s *scanner) take() Offset {
	at := s.at
	s.moveTo(at + 1)
	return Offset(at)
}

// skip consumes the next character, whatever it is.
func (s *scanner) skip() {
	_, size := utf8.DecodeRuneInString(s.text[s.at:])
	s.moveTo(s.at + size)
}

func (s *scanner) accept(r rune) bool {
	if s.next != r {
		return false
	}
	s.take()
	return true
}

func (s *scanner) atNumber() bool { return isDigit(s.next) || s.next == '_' || s.next == '$' }

func (s *scanner) number() *Number {
	if age := strings.IndexRune("_$", s.next); age >= 0 {
		if s.literals <= age {
			s.slip(Offset(s.at), fmt.Sprintf("'%c' is -1 here, since too few numbers come before it", s.next), "")
		}
		return &Number{Offset: s.take(), Value: s.recent[age]}
	}

	number := &Number{Offset: Offset(s.at)}
	joined := false
	for isDigit(s.next) {
		digit := int64(s.next - '0')
		if number.Value > (math.MaxInt64-digit)/10 {
			for isDigit(s.next) {
				s.take()
			}
			fail(number.Offset, "the number does not fit in 64 bits", fmt.Sprintf("the largest is %d", int64(math.MaxInt64)))
		}
		number.Value = number.Value*10 + digit
		joined = joined || Offset(s.at) > number.Offset && s.at > s.lastEnd
		s.take()
	}
	if joined {
		s.slip(number.Offset, fmt.Sprintf("these digits join across whitespace into the number %d", number.Value),
			"a comma may be missing; in a comment, spell numbers out")
	}
	s.recent = [2]int64{number.Value, s.recent[0]}
	s.literals++
	return number
}

func (s *scanner) string() *String {
	start := s.at
	text, _, closed := strings.Cut(s.text[start+1:], `"`)
	if !closed {
		s.moveTo(len(s.text))
		panic(&Problem{At: Offset(start), Message: "this string is never closed", Hint: hintForUnclosed(text), IsOpen: true})
	}
	s.moveTo(start + len(text) + 2)
	return &String{Offset: Offset(start), Text: text}
}

func (s *scanner) slip(at Offset, message, hint string) {
	if len(s.slips) < sdk.MaxDiagnostics {
		s.slips = append(s.slips, Problem{At: at, Message: message, Hint: hint})
	}
}
