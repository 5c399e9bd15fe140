package sdk_test

import (
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

func TestReadSourceSetsTheShebangAside(t *testing.T) {
	for stored, want := range map[string]sdk.Source{
		"\uFEFF#!esorun\r\nbody": {Name: "f", Shebang: "#!esorun", Text: "\nbody"},
		"#!esorun":               {Name: "f", Shebang: "#!esorun"},
		"\n#!esorun":             {Name: "f", Text: "\n#!esorun"},
	} {
		if got, err := sdk.ReadSource("f", strings.NewReader(stored)); got != want || err != nil {
			t.Errorf("%q: got %#v, %v; want %#v", stored, got, err, want)
		}
	}
}

func TestWarningsPointAtTheFirstStrayByte(t *testing.T) {
	for stored, want := range map[string]string{"é\r\né\xe9\x80": "f:2:2", "#!é\xe9\n": "f:1:4", "#!é\na\xe9": "f:2:2"} {
		source, err := sdk.ReadSource("f", strings.NewReader(stored))
		if got := source.Warnings(); err != nil || len(got) != 1 || !strings.HasPrefix(got[0].String(), want+": warning: the byte 0xE9") {
			t.Errorf("%q: got %v, %v; want a warning at %s", stored, got, err, want)
		}
	}
}

func TestReadSourceFailures(t *testing.T) {
	for cause, kind := range map[error]sdk.Kind{iotest.ErrTimeout: sdk.UsageError, textfile.ErrTooLarge: sdk.LimitReached} {
		_, err := sdk.ReadSource("f", iotest.ErrReader(cause))
		testbed.WantFailure(t, err, kind, "cannot read f: "+cause.Error())
	}
}

func TestPosition(t *testing.T) {
	source := sdk.Source{Name: "f", Text: "ab\né世x\n"}
	for offset, want := range map[int]sdk.Position{
		-1: {File: "f", Line: 1, Column: 1, Excerpt: "ab"},
		2:  {File: "f", Line: 1, Column: 3, Excerpt: "ab"},
		3:  {File: "f", Line: 2, Column: 1, Excerpt: "é世x"},
		8:  {File: "f", Line: 2, Column: 3, Excerpt: "é世x"},
		99: {File: "f", Line: 3, Column: 1},
	} {
		if got := source.Position(offset); got != want {
			t.Errorf("offset %d: got %#v, want %#v", offset, got, want)
		}
	}
}

func TestPositionInALongLine(t *testing.T) {
	side := strings.Repeat("世", 10_000)
	at := sdk.Source{Text: side + "X" + side}.Position(len(side))
	if at.Column != 10_001 || len(at.Excerpt) > len(side) || !utf8.ValidString(at.Excerpt) || []rune(at.Excerpt)[at.Column-1-at.Elided] != 'X' {
		t.Errorf("got %#v, want a short, whole excerpt with X in column 10001", at)
	}
}
