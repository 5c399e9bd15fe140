package syntax

import (
	"strings"
	"unicode"
)

// LooksExtended reports whether a text is evidently BrainFuckJ: it has no comment that only classic
// Brainfuck would write, and it would mean something else there.
func LooksExtended(text string) bool {
	differs := false
	for line := range strings.Lines(text) {
		code, comment, _ := strings.Cut(line, "#")
		for _, character := range code {
			switch {
			case unicode.IsSpace(character):
			case character > unicode.MaxASCII || dialectsOf[character] == 0:
				return false
			case dialectsOf[character] == Extended:
				differs = true
			}
		}
		differs = differs || strings.HasPrefix(comment, " ") && strings.ContainsAny(comment, "+-<>[].,")
	}
	return differs
}
