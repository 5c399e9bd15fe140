package query

import (
	"sort"
	"unicode/utf16"
	"unicode/utf8"
)

// Point is a place as editors count it: both from 0, and the column in UTF-16 code units.
type Point struct{ Line, Column int }

// Lines converts between the byte offsets of a text with LF line ends and its points, in logarithmic time.
type Lines struct {
	text   string
	starts []int  // of the lines
	wide   []mark // the end of each character that is not ASCII
}

// mark is one place, counted in bytes and in UTF-16 code units from the start of the text.
type mark struct{ bytes, units int }

// NewLines reads a text.
func NewLines(text string) *Lines {
	l := &Lines{text: text, starts: []int{0}}
	for at := (mark{}); at.bytes < len(text); {
		r, size := utf8.DecodeRuneInString(text[at.bytes:])
		at = mark{at.bytes + size, at.units + utf16.RuneLen(r)}
		if r == '\n' {
			l.starts = append(l.starts, at.bytes)
		} else if size > 1 {
			l.wide = append(l.wide, at)
		}
	}
	return l
}

// Units returns how many UTF-16 code units come before an offset: the index of a JavaScript string.
func (l *Lines) Units(offset int) int {
	i := sort.Search(len(l.wide), func(i int) bool { return l.wide[i].bytes > offset })
	if i == 0 {
		return offset
	}
	return l.wide[i-1].units + offset - l.wide[i-1].bytes
}

// OffsetOfUnits is the inverse of [Lines.Units]. The middle of a surrogate pair counts as its start.
func (l *Lines) OffsetOfUnits(units int) int {
	offset := max(units, 0)
	if i := sort.Search(len(l.wide), func(i int) bool { return l.wide[i].units > units }); i > 0 {
		offset = l.wide[i-1].bytes + units - l.wide[i-1].units
	}
	offset = min(offset, len(l.text))
	for 0 < offset && offset < len(l.text) && !utf8.RuneStart(l.text[offset]) {
		offset--
	}
	return offset
}

// Point returns the place of an offset.
func (l *Lines) Point(offset int) Point {
	line := sort.SearchInts(l.starts, offset+1) - 1
	return Point{Line: line, Column: l.Units(offset) - l.Units(l.starts[line])}
}

// Offset returns the offset of a point. One beyond its line, or beyond the text, counts as the end of that.
func (l *Lines) Offset(point Point) int {
	start, end := l.bounds(point.Line)
	return min(l.OffsetOfUnits(l.Units(start)+min(max(point.Column, 0), end-start)), end)
}

// offsetOfCharacter is Offset for a line and a column as a diagnostic counts them: from 1, and in characters.
func (l *Lines) offsetOfCharacter(line, column int) int {
	start, end := l.bounds(line - 1)
	for i := range l.text[start:end] {
		if column--; column <= 0 {
			return start + i
		}
	}
	return end
}

// bounds returns where a line starts, and where it ends before its line end.
func (l *Lines) bounds(line int) (start, end int) {
	switch line = max(line, 0); {
	case line >= len(l.starts):
		return len(l.text), len(l.text)
	case line == len(l.starts)-1:
		return l.starts[line], len(l.text)
	}
	return l.starts[line], l.starts[line+1] - 1
}
