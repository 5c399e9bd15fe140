package syntax

import (
	"iter"
	"strings"
	"unicode"
)

// role is what a piece of the text does.
type role uint8

// The roles. [signs] explains those from roleCell on.
const (
	roleComment role = iota
	roleNumber
	roleString
	roleStray // a character that JUSTIF has no use for

	roleCell
	roleCharacter
	roleStore
	roleAdd
	roleSubtract
	roleMultiply
	roleDivide
	roleLess
	roleEqual
	roleGreater
	roleUnequal
	roleCompareWith
	roleIndexTest
	roleCall
	roleThen
	roleElse
	roleComma
	rolePrintNumber
	rolePrintText
	roleRead
)

// lexeme is a piece of the text.
type lexeme struct {
	start, end int
	role       role
	value      int64 // of a number
}

// lexemes yields the pieces of any text. A sign's role follows from the sign before it and the one that began
// its instruction, so a mistake misleads it only up to the next comma.
func lexemes(text string) iter.Seq[lexeme] {
	return func(yield func(lexeme) bool) {
		s := newScanner(text)
		previous, leader := roleComma, roleComma
		for {
			skipped := text[s.lastEnd:s.at]
			if words := strings.TrimLeftFunc(skipped, unicode.IsSpace); words != "" {
				start := s.at - len(words)
				if !yield(lexeme{start: start, end: start + len(strings.TrimRightFunc(words, unicode.IsSpace)), role: roleComment}) {
					return
				}
			}
			if s.next == endOfText {
				return
			}
			next := lexeme{start: s.at, role: roleOf(s.next, previous, leader)}
			attempt(func() { next.value = s.read(next.role) })
			next.end = s.lastEnd
			if !yield(next) {
				return
			}
			if next.role == roleStray {
				continue
			}
			if previous.endsInstruction() {
				leader = next.role
			}
			previous = next.role
		}
	}
}

func (r role) endsInstruction() bool { return r == roleComma || r == roleThen || r == roleElse }

func roleOf(sign rune, previous, leader role) role {
	const operators = "+-*/"
	leads := previous.endsInstruction()
	switch operator := strings.IndexRune(operators, sign); {
	case isDigit(sign), sign == '_', sign == '$':
		return roleNumber
	case operator >= 0 && leads:
		return [...]role{roleLess, roleEqual, roleGreater, roleUnequal}[operator]
	case operator >= 0:
		return [...]role{roleAdd, roleSubtract, roleMultiply, roleDivide}[operator]
	case sign == '!' && leads:
		return rolePrintNumber
	case sign == '=' && previous != roleNumber && previous != roleCell:
		return roleCall
	case sign == '=' && leader == roleCell:
		return roleStore
	}
	if i := strings.IndexRune(`".!=~?:,><`, sign); i >= 0 {
		return [...]role{roleString, roleCell, roleCharacter, roleCompareWith, roleIndexTest, roleThen, roleElse, roleComma, rolePrintText, roleRead}[i]
	}
	return roleStray
}

// read consumes a lexeme, even if it then fails, and returns its value if it is a number.
func (s *scanner) read(r role) int64 {
	switch r {
	case roleNumber:
		return s.number().Value
	case roleString:
		s.string()
	default:
		s.skip()
	}
	return 0
}
