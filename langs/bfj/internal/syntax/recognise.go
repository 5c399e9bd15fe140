package syntax

import (
	"strings"
	"unicode"
)

// Evidence is what makes a text BrainFuckJ. The zero value is none.
type Evidence struct {
	Symbol    rune // the first that only BrainFuckJ has, or else the first classic command in a comment
	Line      int
	InComment bool
}

// FindEvidence tells why a text is evidently BrainFuckJ: it has no comment that only classic Brainfuck would
// write, and it would mean something else there.
func FindEvidence(text string) (found Evidence) {
	number := 0
	for line := range strings.Lines(text) {
		number++
		code, comment, _ := strings.Cut(line, "#")
		for _, character := range code {
			switch {
			case unicode.IsSpace(character):
			case character > unicode.MaxASCII || dialectsOf[character] == 0:
				return Evidence{}
			case dialectsOf[character] == Extended && (found.Symbol == 0 || found.InComment):
				found = Evidence{Symbol: character, Line: number}
			}
		}
		if i := strings.IndexAny(comment, spelledCommands); i >= 0 && comment[0] == ' ' && found.Symbol == 0 {
			found = Evidence{Symbol: rune(comment[i]), Line: number, InComment: true}
		}
	}
	return found
}
