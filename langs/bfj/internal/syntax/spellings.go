package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// spelledCommands are those that [Spellings] stand for, in order.
const spelledCommands = "><+-.,[]"

// Spellings are other texts for the eight commands.
type Spellings struct {
	texts  []string  // each run of whitespace in them is one blank
	starts [256]bool // the bytes with which a match may start
}

// NewSpellings checks a list of spellings. An empty one gives nil, which stands for the usual symbols.
func NewSpellings(texts []string) (*Spellings, error) {
	if len(texts) == 0 {
		return nil, nil
	}
	if len(texts) != len(spelledCommands) {
		return nil, fmt.Errorf("expected %d spellings, found %d", len(spelledCommands), len(texts))
	}
	s := &Spellings{}
	for i, text := range texts {
		if text = withSingleBlanks(text); text == "" {
			return nil, fmt.Errorf("the spelling of '%c' is empty", spelledCommands[i])
		}
		if earlier := slices.Index(s.texts, text); earlier >= 0 {
			return nil, fmt.Errorf("'%c' and '%c' are both spelled %.60q", spelledCommands[earlier], spelledCommands[i], text)
		}
		s.texts, s.starts[text[0]] = append(s.texts, text), true
	}
	return s, nil
}

func withSingleBlanks(text string) string {
	var single strings.Builder
	for text != "" {
		if blanks := leadingSpace(text); blanks > 0 {
			single.WriteByte(' ')
			text = text[blanks:]
		} else {
			single.WriteByte(text[0])
			text = text[1:]
		}
	}
	return single.String()
}

// leadingSpace returns the length of the whitespace at the start of a text.
func leadingSpace(text string) int {
	return len(text) - len(strings.TrimLeftFunc(text, unicode.IsSpace))
}

// Of returns how a command is written. S may be nil.
func (s *Spellings) Of(command byte) string {
	if i := strings.IndexByte(spelledCommands, command); s != nil && i >= 0 {
		return s.texts[i]
	}
	return string(command)
}

// longestMatch returns the command at the start of a text and its length there, which is 0 if there is none.
func (s *Spellings) longestMatch(text string) (command byte, length int) {
	if !s.starts[text[0]] && !s.starts[' '] {
		return 0, 0
	}
	for i, spelling := range s.texts {
		if matched := match(spelling, text); matched > length {
			command, length = spelledCommands[i], matched
		}
	}
	return command, length
}

// match returns the length of a spelling at the start of a text, or 0.
func match(spelling, text string) (length int) {
	for _, wanted := range []byte(spelling) {
		step := 0
		if wanted == ' ' {
			step = leadingSpace(text[length:])
		} else if length < len(text) && text[length] == wanted {
			step = 1
		}
		if step == 0 {
			return 0
		}
		length += step
	}
	return length
}
