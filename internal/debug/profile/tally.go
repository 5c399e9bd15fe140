package profile

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/sdk"
)

// Step is a line of a trace.
type Step struct {
	File         string // empty is the program
	Line, Column int
	Instruction  string
}

// Tally counts the lines of a trace, for a plugin that can trace a run but cannot [Record] one.
type Tally map[Step]int64

// Profile returns the counts, which are exact and have no calls. A trace does not hold the text of the other
// files, so each of those is made of empty lines.
func (t Tally) Profile(program sdk.Source) *Profile {
	steps := slices.SortedFunc(maps.Keys(t), func(a, b Step) int {
		return cmp.Or(cmp.Compare(cmp.Or(a.File, program.Name), cmp.Or(b.File, program.Name)),
			cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column), cmp.Compare(a.Instruction, b.Instruction))
	})
	p := &Profile{Files: []sdk.Source{program}, Stacks: []Stack{{}}}
	lastLines := map[string]int{}
	for _, step := range steps {
		lastLines[step.File] = min(max(step.Line, 0), sdk.MaxSourceBytes)
	}
	at := cursor{text: program.Text, line: 1, column: 1}
	for _, step := range steps {
		place := Place{Hidden: step.Instruction}
		if step.File == "" || step.File == program.Name {
			place.Offset = at.advanceTo(step.Line, step.Column)
			if !debug.IsHidden(step.Instruction, program.Text[place.Offset:], func() bool { return false }) {
				place.Hidden = ""
			}
		} else {
			if p.Files[len(p.Files)-1].Name != step.File {
				p.Files = append(p.Files, sdk.Source{Name: step.File, Text: strings.Repeat("\n", lastLines[step.File])})
			}
			place.File, place.Offset = len(p.Files)-1, min(max(step.Line-1, 0), lastLines[step.File])
		}
		p.Samples = append(p.Samples, Sample{Place: len(p.Places), Count: t[step]})
		p.Places, p.Exact = append(p.Places, place), p.Exact+t[step]
	}
	return p
}

// cursor walks a text once, from its start.
type cursor struct {
	text                 string
	offset, line, column int
}

// advanceTo returns the offset of a place. It stops at the end of the line or the text, if that comes first.
func (c *cursor) advanceTo(line, column int) int {
	for c.offset < len(c.text) && (c.line < line || c.column < column && c.text[c.offset] != '\n') {
		character, size := utf8.DecodeRuneInString(c.text[c.offset:])
		c.offset, c.column = c.offset+size, c.column+1
		if character == '\n' {
			c.line, c.column = c.line+1, 1
		}
	}
	return c.offset
}
