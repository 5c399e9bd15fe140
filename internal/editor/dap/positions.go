package dap

import (
	"path/filepath"
	"strings"
	"unicode/utf16"

	"github.com/google/go-dap"

	"github.com/esorun/esorun/sdk"
)

// origins are the numbers that the editor gives its first line and its first column.
type origins struct{ line, column int }

func originOf(startsAt1 *bool) int {
	if startsAt1 != nil && !*startsAt1 {
		return 0
	}
	return 1
}

// place is a position as the editor counts it, with the column in UTF-16 units.
type place struct {
	source       *dap.Source
	line, column int
}

func (s *server) placeOf(at sdk.Position) place {
	path, err := filepath.Abs(at.File)
	if err != nil || at.Line == 0 {
		return place{}
	}
	units, characters := max(at.Column-1, 0), 0
	for _, character := range s.lineOf(at.File, at.Line) {
		if characters++; characters >= at.Column {
			break
		}
		units += utf16.RuneLen(character) - 1
	}
	return place{&dap.Source{Name: filepath.Base(path), Path: path}, at.Line - 1 + s.origins.line, units + s.origins.column}
}

// positionOf is the reverse of placeOf. Package dap gives an absent column as 0, which stands for the whole line.
func (s *server) positionOf(file string, line, column int) sdk.Position {
	at := sdk.Position{File: file, Line: line + 1 - s.origins.line}
	if column <= 0 {
		return at
	}
	at.Column = column + 1 - s.origins.column
	characters := 0
	for _, character := range s.lineOf(file, at.Line) {
		if characters++; characters >= at.Column {
			break
		}
		at.Column -= utf16.RuneLen(character) - 1
	}
	return at
}

// lineOf returns a line of the program or of a file that it includes, and nothing if that is not known.
func (s *server) lineOf(file string, line int) string {
	lines, isKnown := s.texts[file]
	if !isKnown {
		text, _ := s.session.Text(s.ctx, file) // Without it, each character counts as one unit.
		lines = strings.Split(text, "\n")
		s.texts[file] = lines
	}
	if line < 1 || line > len(lines) {
		return ""
	}
	return lines[line-1]
}
