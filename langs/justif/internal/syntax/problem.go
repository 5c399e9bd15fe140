package syntax

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/esorun/esorun/internal/text/suggest"
)

// Problem is a syntax error or a warning.
type Problem struct {
	At            Offset
	Message, Hint string
	IsLimit       bool // the text is not wrong, only too deep
	IsOpen        bool // the text ends inside a string, or before the ':' of a '?'
}

// fail abandons an instruction. [attempt] recovers the problem, which spares every rule a check after each
// of its parts.
func fail(at Offset, message, hint string) {
	panic(&Problem{At: at, Message: message, Hint: hint})
}

// attempt does work, and returns the problem at which it failed, if any.
func attempt(work func()) (problem *Problem) {
	defer func() {
		switch abandoned := recover().(type) {
		case nil:
		case *Problem:
			problem = abandoned
		default:
			panic(abandoned)
		}
	}()
	work()
	return nil
}

// expected fails at the next character, which is not what the grammar needs.
func (s *scanner) expected(what string) {
	if s.next == endOfText {
		fail(Offset(s.lastEnd), fmt.Sprintf("expected %s, found the end of the program", what), "")
	}
	fail(Offset(s.at), fmt.Sprintf("expected %s, found %q", what, s.next), s.hintForNext())
}

// expectedComma is expected, for what follows a whole instruction.
func (s *scanner) expectedComma(what string) {
	hint := s.hintForNext()
	skipped := s.text[s.lastEnd:s.at]
	switch {
	case hint != "":
	case strings.ContainsRune(".!", s.next) && strings.TrimRightFunc(skipped, unicode.IsLetter) != skipped:
		hint = commentHint
	case strings.HasPrefix(s.text[s.at:], `="`):
		hint = `a store is an instruction of its own, as in .0="text",>.0`
	case strings.ContainsRune("+-*/", s.next) && !strings.Contains(skipped, "\n"):
		hint = "an instruction has one operator, as in .0=.1,.0+2; before a comparison, a comma is missing"
	default:
		hint = "a comma may be missing before this; a line end does not separate instructions"
	}
	fail(Offset(s.at), fmt.Sprintf("expected %s, found %q", what, s.next), hint)
}

const commentHint = "a comment may hold only letters and whitespace"

func hintForUnclosed(text string) string {
	if strings.ContainsAny(text, suggest.TypographicQuotes) {
		return `a typographic quote, as word processors make, does not end it; that takes the plain '"'`
	}
	return `a string ends at the next '"' and has no escapes`
}

// hintForNext explains a character that is out of place wherever the grammar does not ask for it.
func (s *scanner) hintForNext() string {
	// Right after code, a sign is more likely another language's than part of a comment.
	followsCode := s.lastEnd > 0 && strings.Trim(s.text[s.lastEnd:s.at], " \t") == ""
	switch unexpected := s.next; {
	case unexpected == '%' && followsCode:
		return "JUSTIF has no remainder; .2=.0,.2/.1,.2*.1,.0-.2 leaves that of cells 0 and 1 in cell 0"
	case strings.ContainsRune("&|^", unexpected) && followsCode:
		return "the only operators are + - * and /"
	case unexpected == ';' && followsCode:
		return "a comma separates instructions, and a comment needs no sign"
	case strings.ContainsRune(suggest.TypographicQuotes, unexpected):
		return `this is a typographic quote, as word processors make; a string needs the plain '"'`
	case strings.ContainsRune(suggest.TypographicDashes, unexpected):
		return "this is a typographic dash, as word processors make; JUSTIF needs the plain '-'"
	case unexpected == '"':
		return `a string can only be stored, as in .0="text"`
	case unexpected == '?':
		return "a condition is a cell, a call, an index test such as ~1 or a comparison such as -.0=1"
	case unexpected == ':':
		return "each ':' belongs to one '?', and an else branch takes all that follows it"
	case !strings.ContainsRune(".,=+-*/~!<>_$0123456789", unexpected):
		return commentHint
	}
	return ""
}
