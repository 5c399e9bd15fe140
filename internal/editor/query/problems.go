package query

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/sdk"
)

// Problem is an error or a warning, with the piece of the program's own text to underline.
type Problem struct {
	sdk.Span
	Severity      sdk.Severity
	Message, Hint string
	Notes         []Note
}

// Note is a further message about a [Problem].
type Note struct {
	File    string // empty if it has no place
	Point   Point
	Message string
}

// Problems places the results of [sdk.Language.Check] in the text. A problem in another file stands where a
// note leads into this one, as to an include, or else at the start. Its first note has its own place.
func (d *Document) Problems(warnings []sdk.Diagnostic, err error) []Problem {
	diagnostics := warnings
	if failure, ok := errors.AsType[*sdk.Error](err); ok {
		diagnostics = slices.Concat(failure.Diagnostics, warnings)
	} else if err != nil {
		diagnostics = slices.Concat([]sdk.Diagnostic{{Message: err.Error()}}, warnings)
	}
	var problems []Problem
	for len(diagnostics) > 0 {
		end := 1
		for end < len(diagnostics) && diagnostics[end].Severity == sdk.SeverityNote {
			end++
		}
		problems = append(problems, d.problem(diagnostics[0], diagnostics[1:end]))
		diagnostics = diagnostics[end:]
	}
	return problems
}

func (d *Document) problem(first sdk.Diagnostic, notes []sdk.Diagnostic) Problem {
	problem := Problem{Severity: first.Severity, Message: first.Message, Hint: first.Hint}
	at := first.Position
	if !d.isOwn(at) && at.File != "" {
		problem.Message = at.String() + ": " + first.Message
		problem.Notes = append(problem.Notes, d.note(first))
		at = sdk.Position{}
		if i := slices.IndexFunc(notes, func(note sdk.Diagnostic) bool { return d.isOwn(note.Position) }); i >= 0 {
			at = notes[i].Position
		}
	}
	problem.Span = d.underline(d.Lines(0).offsetOfCharacter(at.Line, at.Column))
	for _, note := range notes {
		problem.Notes = append(problem.Notes, d.note(note))
	}
	return problem
}

func (d *Document) isOwn(at sdk.Position) bool { return at.File == d.files[0].Name }

// underline returns the rest of the token at an offset as far as its line goes, or else the word or character there.
func (d *Document) underline(offset int) sdk.Span {
	line, _, _ := strings.Cut(d.files[0].Text[offset:], "\n")
	length := len(line) - len(strings.TrimLeftFunc(line, isWordCharacter))
	if token, found := d.tokenAt(offset); found && token.Class != sdk.ClassComment {
		length = min(token.End-offset, len(line))
	} else if length == 0 {
		_, length = utf8.DecodeRuneInString(line)
	}
	return sdk.Span{Start: offset, End: offset + length}
}

func (d *Document) note(diagnostic sdk.Diagnostic) Note {
	at := diagnostic.Position
	if at.Line == 0 {
		return Note{Message: diagnostic.Message}
	}
	note := Note{File: at.File, Message: diagnostic.Message}
	if file := slices.IndexFunc(d.files, func(source sdk.Source) bool { return source.Name == at.File }); file >= 0 {
		note.Point = d.Lines(file).Point(d.Lines(file).offsetOfCharacter(at.Line, at.Column))
		return note
	}
	// Of a file that was not analysed, only the excerpt tells how wide its characters are.
	note.Point = Point{Line: at.Line - 1, Column: max(at.Column-1, 0)}
	if at.Excerpt != "" {
		excerpt := NewLines(at.Excerpt)
		note.Point.Column = at.Elided + excerpt.Units(excerpt.offsetOfCharacter(1, at.Column-at.Elided))
	}
	return note
}
