package opp_test

import (
	"context"
	"io/fs"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/opp"
	"github.com/esorun/esorun/sdk"
)

// shortLived is a context that ends once it has been asked so many times. It spares the fuzzer the seconds
// that a doubling macro takes to reach OPP's own limit.
type shortLived struct {
	context.Context
	questions int
}

func (c *shortLived) Err() error {
	if c.questions--; c.questions < 0 {
		return context.Canceled
	}
	return nil
}

func FuzzProcess(f *testing.F) {
	for _, seed := range [][3]string{
		{"##:F(a,b) a+b #0\nF(1,(2,3)) größe D", "", "D=4"},
		{"##~A|~(~D|~B)\nx\n##@~D|~D\ny\n##@\n##<part.\n##.\nG", "##:G é\n##-D\n##<main.", "D"},
		{"##:Q #\"#0 #'#1 ##1..n\nQ(\"a\",b,c) ##i ##_ ##$ ##{ ##}", "", "+=-"},
		{"##:M ##:#0 ##,#0\nM(N)\nN(1)\n##<..a\\.b.", "", "E="},
		{"##:A A A\nA", "", "A"}, {"\u00a0##<part. \n", "##~A|~A", "F(x)=x"},
	} {
		f.Add(seed[0], seed[1], seed[2])
	}
	f.Fuzz(func(t *testing.T, text, partText, define string) {
		main := sdk.Source{Name: "main", Text: strings.ToValidUTF8(text, "?")}
		part := sdk.Source{Name: "part", Text: strings.ToValidUTF8(partText, "?")}
		load := func(path string) (sdk.Source, error) {
			if source, exists := map[string]sdk.Source{"main": main, "part": part}[path]; exists {
				return source, nil
			}
			return sdk.Source{}, fs.ErrNotExist
		}
		options := opp.Options{Load: load, Defines: []string{strings.ToValidUTF8(define, "?")}}
		if _, err := opp.Process(t.Context(), sdk.Source{}, options); err != nil {
			langtest.Diagnostics(t, err, sdk.UsageError)
			options.Defines = nil
		}
		result, err := opp.Process(&shortLived{Context: t.Context(), questions: 4}, main, options)
		if err != nil {
			langtest.CheckPlaces(t, langtest.Diagnostics(t, err, sdk.SyntaxError, sdk.LimitReached, sdk.Stopped), main, part)
			return
		}
		if !utf8.ValidString(result.Text) {
			t.Errorf("the result %q is not UTF-8", result.Text)
		}
		for offset := 0; offset <= len(result.Text); offset += 1 + len(result.Text)/32 {
			if offset == len(result.Text) || utf8.RuneStart(result.Text[offset]) {
				at, notes := result.Origin(offset)
				langtest.CheckPlaces(t, append(notes, sdk.Diagnostic{Position: at}), main, part)
			}
		}
	})
}
