package syntax

import (
	"fmt"
	"strings"
)

// MaxWarnings is how many warnings are worth collecting.
const MaxWarnings = 100

// Problem is a syntax error or a warning.
type Problem struct {
	At            Offset
	Message, Hint string
	IsLimit       bool // the text is not wrong, only too deep
	IsOpen        bool // the text ends inside a string, or before the ':' of a '?'
}

// fail abandons the parse. [Parse] recovers the problem, which spares every rule a check after each
// of its parts.
func fail(at Offset, message, hint string) {
	panic(&Problem{At: at, Message: message, Hint: hint})
}

// expected fails at the next character, which is not what the grammar needs.
func (s *scanner) expected(what string) {
	if s.next == endOfText {
		fail(Offset(s.lastEnd), fmt.Sprintf("expected %s, found the end of the program", what), "")
	}
	fail(Offset(s.at), fmt.Sprintf("expected %s, found %q", what, s.next), hintFor(s.next))
}

const typographicQuotes = "“”„‟«»″‘’‚‛"

func hintForUnclosed(text string) string {
	if strings.ContainsAny(text, typographicQuotes) {
		return `a typographic quote, as word processors make, does not end it; that takes the plain '"'`
	}
	return `a string ends at the next '"' and has no escapes`
}

func hintFor(unexpected rune) string {
	switch {
	case unexpected == '#':
		return "OPP directives need --opp or a file named *.opp.justif; a comment needs no sign, since letters are whitespace"
	case strings.ContainsRune(typographicQuotes, unexpected):
		return `this is a typographic quote, as word processors make; a string needs the plain '"'`
	case strings.ContainsRune("–—−", unexpected):
		return "this is a typographic dash, as word processors make; JUSTIF needs the plain '-'"
	case unexpected == '"':
		return `a string can only be stored, as in .0="text"`
	case unexpected == '?':
		return "a condition is a cell, a call, an index test such as ~1 or a comparison such as -.0=1"
	case unexpected == ':':
		return "each ':' belongs to one '?', and an else branch takes all that follows it"
	case !strings.ContainsRune(".,=+-*/~!<>_$0123456789", unexpected):
		return "a comment may hold only letters and whitespace"
	}
	return ""
}
