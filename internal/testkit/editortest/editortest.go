// Package editortest asks of a language what an editor would, and gives the answers as short text.
package editortest

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/editor/query"
	"github.com/esorun/esorun/sdk"
)

// Cursor marks the place in a text that a question is about.
const Cursor = "‸"

// Editor has a text open, with the cursor in it.
type Editor struct {
	document *query.Document
	cursor   int
}

// Open analyses a program, less its [Cursor]. It fails the test if the analysis breaks a rule of package sdk.
func Open(t testing.TB, language sdk.Analyser, program sdk.Program) Editor {
	t.Helper()
	before, after, _ := strings.Cut(program.Source.Text, Cursor)
	program.Source.Text = before + after
	analysis, err := language.Analyse(t.Context(), program)
	if err != nil {
		t.Fatalf("%q: %v", program.Source.Text, err)
	}
	given := clone(analysis)
	document := query.New(program.Source, analysis)
	if !slices.Equal(document.Tokens(), given.Tokens) || !reflect.DeepEqual(clone(analysis).Scopes, given.Scopes) {
		t.Fatalf("%q: a span is out of place in %+v", program.Source.Text, given)
	}
	return Editor{document: document, cursor: len(before)}
}

// clone copies all that [query.New] may change.
func clone(analysis sdk.Analysis) sdk.Analysis {
	analysis.Tokens, analysis.Scopes = slices.Clone(analysis.Tokens), slices.Clone(analysis.Scopes)
	for i := range analysis.Scopes {
		analysis.Scopes[i].Symbols = slices.Clone(analysis.Scopes[i].Symbols)
	}
	return analysis
}

// openEveryPart opens all that stands before and after each character of a program, as while it is typed.
func openEveryPart(t testing.TB, language sdk.Analyser, program sdk.Program) {
	t.Helper()
	text := strings.ReplaceAll(program.Source.Text, Cursor, "")
	for i := range text {
		for _, program.Source.Text = range []string{text[:i], text[i:]} {
			Open(t, language, program)
		}
	}
}

// Asker returns a function that opens a text with a [Cursor] as the program, and requires the right answer to
// a question, which is one of the functions below.
func Asker(t *testing.T, language sdk.Analyser, program sdk.Program) func(question func(Editor) string, text, want string) {
	return func(question func(Editor) string, text, want string) {
		t.Helper()
		program.Source.Text = text
		if got := question(Open(t, language, program)); got != want {
			t.Errorf("%q:\n got %q\nwant %q", text, got, want)
		}
		openEveryPart(t, language, program)
	}
}

// Tokens lists each token as CLASS(TEXT).
func Tokens(e Editor) string {
	return join(e.document.Tokens(), func(token sdk.Token) string { return fmt.Sprintf("%v(%s)", token.Class, e.text(token.Span)) })
}

// Hover gives the signature, the help and the expansion, with '|' between them.
func Hover(e Editor) string {
	hover, found := e.document.Hover(e.cursor)
	if !found {
		return ""
	}
	return hover.Signature + "|" + hover.Help + "|" + hover.Expansion
}

// Completions lists the names that are offered.
func Completions(e Editor) string {
	_, symbols := e.document.Complete(e.cursor)
	return join(symbols, func(symbol sdk.Symbol) string { return symbol.Name })
}

// Definitions lists places as TEXT@LINE:COLUMN, from 1, with the file's name before the line if it is another.
func Definitions(e Editor) string { return join(e.document.Definitions(e.cursor), e.place) }

// References lists places as Definitions does, and leaves those out.
func References(e Editor) string { return join(e.document.References(e.cursor, false), e.place) }

// Outline lists names, each with those within it in braces.
func Outline(e Editor) string { return join(e.document.Outline(), heading) }

func heading(h query.Heading) string {
	if h.Children == nil {
		return h.Name
	}
	return h.Name + "{" + join(h.Children, heading) + "}"
}

func (e Editor) text(span sdk.Span) string {
	return e.document.Source(span.File).Text[span.Start:span.End]
}

func (e Editor) place(span sdk.Span) string {
	file, point := "", e.document.Lines(span.File).Point(span.Start)
	if span.File != 0 {
		file = filepath.Base(e.document.Source(span.File).Name) + ":"
	}
	return fmt.Sprintf("%s@%s%d:%d", e.text(span), file, point.Line+1, point.Column+1)
}

func join[T any](items []T, show func(T) string) string {
	shown := make([]string, len(items))
	for i, item := range items {
		shown[i] = show(item)
	}
	return strings.Join(shown, " ")
}
