package opp

import (
	"fmt"
	"sort"

	"github.com/esorun/esorun/sdk"
)

// Result is preprocessed text, with the origin of each byte.
type Result struct {
	Text   string
	Macros *Macros // as they stand at the end of the text

	spans []span // by start; the first starts at 0
	split *splitString
}

// splitString is a use of a macro that has cut a quoted argument at a comma. That is the likely cause of
// any error from there on.
type splitString struct {
	start  int // in the output
	usedAt location
	macro  *macro
}

// span is a stretch of output that starts at an offset and lasts until the next span.
type span struct {
	start  int
	origin location
	macro  *macro // if set, all of the span stems from its use at origin; else it is a copy
}

// Origin maps an offset in Text to the place that the user wrote; for expanded text, that is the
// macro's use. The notes lead on to the macro's definition and through the includes, and to
// an earlier use of a macro that has left a string open.
func (r *Result) Origin(offset int) (at sdk.Position, notes []sdk.Diagnostic) {
	s := r.spanFrom(offset)
	if s.macro != nil {
		notes = append(notes, s.macro.note())
	}
	notes = append(notes, s.origin.includeNotes()...)
	if r.split != nil && offset >= r.split.start {
		notes = append(notes, r.split.note())
	}
	return s.origin.position(), notes
}

// Locate returns the place that Origin does, as an offset in a source. It takes logarithmic time.
func (r *Result) Locate(offset int) (sdk.Source, int) {
	origin := r.spanFrom(offset).origin
	return origin.file.source, origin.offset
}

// Use is a stretch of [Result.Text] that one use of a macro has made. The macros inside it are not told apart.
type Use struct {
	Macro      string
	Start, End int
}

// Uses returns the uses of macros that have made any text, in order.
func (r *Result) Uses() (uses []Use) {
	for i, s := range r.spans {
		end := len(r.Text)
		if i+1 < len(r.spans) {
			end = r.spans[i+1].start
		}
		if s.macro != nil && s.start < end {
			uses = append(uses, Use{Macro: s.macro.name, Start: s.start, End: end})
		}
	}
	return uses
}

func (r *Result) spanFrom(offset int) span {
	offset = min(max(offset, 0), len(r.Text))
	s := r.spans[sort.Search(len(r.spans), func(i int) bool { return r.spans[i].start > offset })-1]
	if s.macro == nil {
		s.origin.offset += offset - s.start
	}
	return s
}

// file is a source together with the include that led to it.
type file struct {
	source     sdk.Source
	includedAt *location // nil for the top file
	depth      int
}

// location is a byte offset in a file. Its line and column are computed only for a message.
type location struct {
	file   *file
	offset int
}

func (l location) position() sdk.Position { return l.file.source.Position(l.offset) }

func (l location) errorf(kind sdk.Kind, format string, args ...any) *sdk.Error {
	return sdk.Errorf(kind, l.position(), format, args...).WithNotes(l.includeNotes()...)
}

// shownIncludes keeps the message about a deep chain short.
const shownIncludes = 8

func (l location) includeNotes() []sdk.Diagnostic {
	var notes []sdk.Diagnostic
	for f := l.file; f.includedAt != nil; f = f.includedAt.file {
		if len(notes) == shownIncludes {
			return append(notes, note(sdk.Position{}, fmt.Sprintf("and through %d more includes", f.depth)))
		}
		notes = append(notes, note(f.includedAt.position(), f.source.Name+" is included here"))
	}
	return notes
}

func (m *macro) note() sdk.Diagnostic {
	if m.definedAt.file == nil {
		return note(sdk.Position{}, fmt.Sprintf("in the expansion of %s, which -D or the option \"defines\" sets", m.name))
	}
	return note(m.definedAt.position(), fmt.Sprintf("in the expansion of %s, defined here", m.name))
}

func (s *splitString) note() sdk.Diagnostic {
	split := note(s.usedAt.position(), fmt.Sprintf("a comma ends an argument of %s even between quotes", s.macro.name))
	split.Hint = "##0..n in the macro's body stands for all its arguments, with their commas"
	return split
}

func note(at sdk.Position, message string) sdk.Diagnostic {
	return sdk.Diagnostic{Severity: sdk.SeverityNote, Position: at, Message: message}
}
