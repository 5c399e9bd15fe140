package syntax

import (
	"iter"
	"strings"
	"unicode"
)

// word is a run of characters between blanks.
type word struct {
	text string
	at   int32
}

// lines yields the words of each line that has any. The slice is reused.
func lines(text string) iter.Seq[[]word] {
	return func(yield func([]word) bool) {
		var words []word
		lineStart := 0
		for line := range strings.Lines(text) {
			code, _, _ := strings.Cut(line, "//")
			if words = appendWords(words[:0], code, lineStart); len(words) > 0 && !yield(words) {
				return
			}
			lineStart += len(line)
		}
	}
}

func appendWords(words []word, code string, offset int) []word {
	searched := 0
	for text := range strings.FieldsFuncSeq(code, unicode.IsSpace) {
		start := searched + strings.Index(code[searched:], text)
		words, searched = append(words, word{text: text, at: int32(offset + start)}), start+len(text)
	}
	return words
}

// opNamed returns the instruction that a word spells in any letter case.
func opNamed(name string) (Op, bool) {
	for op := range forms {
		if len(name) == len(forms[op].name) && strings.EqualFold(name, forms[op].name) {
			return Op(op), true
		}
	}
	return Swap, strings.EqualFold(name, "SWP")
}
