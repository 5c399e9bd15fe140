package query

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/esorun/esorun/sdk"
)

func TestLinesCountUTF16(t *testing.T) {
	const text = "aé😀b\n\n€😀😀\nz"
	lines := NewLines(text)
	for offset := range text + " " {
		before := text[:offset]
		want := Point{strings.Count(before, "\n"), len(utf16.Encode([]rune(before[strings.LastIndex(before, "\n")+1:])))}
		if got := lines.Point(offset); got != want || lines.Offset(want) != offset {
			t.Errorf("offset %d is %v, and %v is offset %d", offset, got, want, lines.Offset(want))
		}
	}
	for point, want := range map[Point]int{{0, 3}: 3, {0, math.MaxInt}: 8, {1, 1}: 9, {9, 0}: len(text), {-1, -1}: 0} {
		if got := lines.Offset(point); got != want {
			t.Errorf("%v is offset %d, want %d", point, got, want)
		}
	}
}

func TestSourceOfKeepsLinesAndColumns(t *testing.T) {
	for text, want := range map[string]string{"a\r\nb\rc\n": "a\nb\nc\n", "#!esorun\r\na": "\na", "\uFEFFa": " a", "\uFEFF#!x\na": "\na"} {
		if got := SourceOf("f", text).Text; got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func span(start, end int) sdk.Span { return sdk.Span{Start: start, End: end} }

func TestNewDropsWhatIsOutOfPlace(t *testing.T) {
	bad := []sdk.Span{span(-1, 1), span(2, 1), span(0, 9), span(3, 4), {File: 1}, {File: -1}}
	tokens := []sdk.Token{{Span: span(0, 2)}, {Span: span(1, 2)}, {Span: span(2, 4), Class: 99}}
	for _, s := range bad {
		tokens = append(tokens, sdk.Token{Span: s})
	}
	symbol := sdk.Symbol{Name: "ab", Definitions: append(bad, span(0, 2)), References: bad, Extent: span(0, 9)}
	d := New(sdk.Source{Text: "abé"}, sdk.Analysis{Tokens: tokens, Scopes: []sdk.Scope{{Symbols: []sdk.Symbol{symbol}}}})
	if len(d.Tokens()) != 1 || !reflect.DeepEqual(d.References(1, true), []sdk.Span{span(0, 2)}) || d.Outline() != nil {
		t.Errorf("kept %v, %v and %v", d.Tokens(), d.References(1, true), d.Outline())
	}
}

func TestProblemsStandInTheProgramsOwnText(t *testing.T) {
	d := New(sdk.Source{Name: "main", Text: "😀 word;\nuse lib"}, sdk.Analysis{Tokens: []sdk.Token{{Span: span(11, 18)}}})
	failure := &sdk.Error{Diagnostics: []sdk.Diagnostic{
		{Position: sdk.Position{File: "main", Line: 1, Column: 3}, Message: "own", Hint: "mend it"},
		{Position: sdk.Position{File: "lib", Line: 4, Column: 3, Excerpt: "😀 x"}, Message: "other"},
		{Severity: sdk.SeverityNote, Position: sdk.Position{File: "main", Line: 2, Column: 1}, Message: "included here"},
	}}
	warning := sdk.Diagnostic{Severity: sdk.SeverityWarning, Position: sdk.Position{File: "main", Line: 1, Column: 7}, Message: "odd"}
	want := []Problem{
		{Span: span(5, 9), Message: "own", Hint: "mend it"},
		{Span: span(11, 18), Message: "lib:4:3: other", Notes: []Note{{"lib", Point{3, 3}, "other"}, {"main", Point{1, 0}, "included here"}}},
		{Span: span(9, 10), Severity: sdk.SeverityWarning, Message: "odd"},
	}
	if got := d.Problems([]sdk.Diagnostic{warning}, failure); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	if got := d.Problems(nil, errors.New("plain")); !reflect.DeepEqual(got, []Problem{{Span: span(0, 4), Message: "plain"}}) {
		t.Errorf("an error without a place gives %+v", got)
	}
}
