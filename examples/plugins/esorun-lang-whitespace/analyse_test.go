package main

import (
	"reflect"
	"testing"

	"github.com/esorun/esorun/sdk"
)

func TestAnalysisGoesOnAfterAMistake(t *testing.T) {
	text := white("a" + "LSSTL" + "TTL" + "LSbLTL" + "c")
	label, jump := sdk.Span{Start: 1, End: 6}, sdk.Span{Start: 9, End: 15}
	want := sdk.Analysis{
		Tokens: []sdk.Token{
			{Span: sdk.Span{Start: 0, End: 1}, Class: sdk.ClassComment},
			{Span: label, Class: sdk.ClassKeyword, Expansion: "label @1"},
			{Span: jump, Class: sdk.ClassKeyword, Expansion: "jump @1"},
			{Span: sdk.Span{Start: 15, End: 16}, Class: sdk.ClassComment},
		},
		Scopes: []sdk.Scope{{Symbols: []sdk.Symbol{
			{Name: "@1", Class: sdk.ClassLabel, Definitions: []sdk.Span{label}, References: []sdk.Span{jump}, Extent: label},
		}}},
	}
	got, err := whitespace.Analyse(t.Context(), sdk.Program{Source: sdk.Source{Name: "p", Text: text}})
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
}
