package report

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// shownCharacters is the most of a line that is drawn.
const shownCharacters = 100

// drawLine makes a source line safe and short enough to show. It also returns the terminal column of
// the character at index caret.
func drawLine(line string, caret int, cutBefore bool) (drawn string, caretColumn int) {
	characters := []rune(line)
	caret = min(max(caret, 0), len(characters))
	from := max(0, min(caret-shownCharacters/2, len(characters)-shownCharacters))
	to := min(len(characters), from+shownCharacters)

	before, after := Escape(string(characters[from:caret])), Escape(string(characters[caret:to]))
	if from > 0 || cutBefore {
		before = "..." + before
	}
	if to < len(characters) {
		after += "..."
	}
	return before + after, Width(before)
}

// Escape spells out each character that a terminal would obey or hide instead of showing it.
func Escape(text string) string {
	var escaped strings.Builder
	for _, character := range text {
		switch {
		case character == '\t':
			escaped.WriteString("    ")
		case unicode.IsGraphic(character):
			escaped.WriteRune(character)
		default:
			escaped.WriteString(strings.Trim(strconv.QuoteRune(character), "'"))
		}
	}
	return escaped.String()
}

// EscapeLines is [Escape] for text that keeps its line ends.
func EscapeLines(text string) string {
	var escaped strings.Builder
	for line := range strings.Lines(text) {
		content, isEnded := strings.CutSuffix(line, "\n")
		escaped.WriteString(Escape(content))
		if isEnded {
			escaped.WriteByte('\n')
		}
	}
	return escaped.String()
}

// shownBytes is the most of a message that is shown. It may quote a name or a path of any length.
const shownBytes = 5000

// abridge drops the middle of a long message, since the reason tends to come last.
func abridge(message string) string {
	if len(message) <= shownBytes {
		return message
	}
	const kept = 200
	return strings.ToValidUTF8(message[:kept], "") + "..." + strings.ToValidUTF8(message[len(message)-kept:], "")
}

// Width returns how many columns of a terminal an escaped text takes.
func Width(text string) int {
	total := 0
	for _, character := range text {
		switch kind := width.LookupRune(character).Kind(); {
		case unicode.In(character, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			total += 2
		default:
			total++
		}
	}
	return total
}
