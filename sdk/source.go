package sdk

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/text/textfile"
)

// Source is the text of one file, in UTF-8 with LF line ends.
type Source struct {
	Name string // the path as the user gave it; diagnostics show it
	Text string

	// Shebang is the "#!" line that [ReadSource] took off the start of Text. It does not reach a plugin.
	Shebang string

	stray textfile.Stray // its offset counts Shebang
}

// ReadSource decodes a file as people save it: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends.
// A "#!" first line is emptied, so the other lines keep their numbers. The error is a
// [LimitReached] beyond [MaxSourceBytes], and otherwise a [UsageError].
func ReadSource(name string, r io.Reader) (Source, error) {
	text, stray, err := textfile.Read(r)
	if err != nil {
		return Source{}, unreadable(name, err)
	}
	shebang := ""
	if strings.HasPrefix(text, "#!") {
		shebang, _, _ = strings.Cut(text, "\n")
	}
	return Source{Name: name, Text: text[len(shebang):], Shebang: shebang, stray: stray}, nil
}

// Warnings returns what [ReadSource] found amiss: that the file is part UTF-8 and part not. They do not
// reach a plugin.
func (s Source) Warnings() []Diagnostic {
	if s.stray == (textfile.Stray{}) {
		return nil
	}
	return []Diagnostic{{
		Severity: SeverityWarning,
		Position: Source{Name: s.Name, Text: s.Shebang + s.Text}.Position(s.stray.Offset),
		Message:  fmt.Sprintf("the byte 0x%02X is not UTF-8, though other text in this file is", s.stray.Byte),
		Hint:     "such bytes are read as Windows-1252; type them again and save the file as UTF-8",
	}}
}

func unreadable(name string, err error) *Error {
	kind := UsageError
	if errors.Is(err, textfile.ErrTooLarge) {
		kind = LimitReached
	}
	return Errorf(kind, Position{}, "cannot read %s: %w", name, textfile.Reason(err))
}

// excerptReach is how many bytes of a line a position keeps on each side: more than is ever shown,
// so that the host can tell where the line goes on.
const excerptReach = 1024

// Position returns the place of the character that has this byte of Text. It takes time in proportion to
// the offset.
func (s Source) Position(offset int) Position {
	offset = min(max(offset, 0), len(s.Text))
	for 0 < offset && offset < len(s.Text) && !utf8.RuneStart(s.Text[offset]) {
		offset--
	}
	lineStart := strings.LastIndexByte(s.Text[:offset], '\n') + 1
	from := s.characterStart(max(lineStart, offset-excerptReach))
	excerpt, _, _ := strings.Cut(s.Text[from:s.characterStart(min(len(s.Text), offset+excerptReach))], "\n")
	elided := utf8.RuneCountInString(s.Text[lineStart:from])
	return Position{
		File:    s.Name,
		Line:    strings.Count(s.Text[:lineStart], "\n") + 1,
		Column:  elided + utf8.RuneCountInString(s.Text[from:max(from, offset)]) + 1,
		Excerpt: excerpt,
		Elided:  elided,
	}
}

// characterStart returns the first offset from this one on that lies between two characters.
func (s Source) characterStart(offset int) int {
	for offset < len(s.Text) && !utf8.RuneStart(s.Text[offset]) {
		offset++
	}
	return offset
}
