package report

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/sdk"
)

func printed(colour bool, diagnostic sdk.Diagnostic) string {
	var out strings.Builder
	Printer{Out: &out, Colour: colour}.Print([]sdk.Diagnostic{diagnostic})
	return out.String()
}

func TestPrint(t *testing.T) {
	for want, diagnostic := range map[string]sdk.Diagnostic{
		"esorun: error: no place\n": {Message: "no place"},
		"f: note: only a file\n":    {Severity: sdk.SeverityNote, Position: sdk.Position{File: "f"}, Message: "only a file"},
		"f:3: error: no column\n  3 | abc\n": {
			Position: sdk.Position{File: "f", Line: 3, Excerpt: "abc"}, Message: "no column",
		},
		"f:12:2: warning: all\n  12 | abc\n     |  ^\n  hint: mend it\n": {
			Severity: sdk.SeverityWarning, Position: sdk.Position{File: "f", Line: 12, Column: 2, Excerpt: "abc"}, Message: "all", Hint: "mend it",
		},
		"a\\nb: error: one\n    f:1:1: forged\\r\n  hint: \\x1b[2J\n": {
			Position: sdk.Position{File: "a\nb"}, Message: "one\nf:1:1: forged\r", Hint: "\x1b[2J",
		},
	} {
		if got := printed(false, diagnostic); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestColour(t *testing.T) {
	const want = "\x1b[1mesorun:\x1b[0m \x1b[1;31merror:\x1b[0m oops\n"
	if got := printed(true, sdk.Diagnostic{Message: "oops"}); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCaretStandsUnderItsCharacter(t *testing.T) {
	dots := func(n int) string { return strings.Repeat("·", n) }
	for _, test := range []struct {
		name, before, after string // around the caret
		want                string
		wantColumn          int
	}{
		{"tab", "\t", "X", "    X", 4},
		{"wide", "世界", "X", "世界X", 4},
		{"combining", "e\u0301", "X", "e\u0301X", 1},
		{"hidden", "\x00\u202e", "X", `\x00\u202eX`, 10},
		{"end of the line", "ab", "", "ab", 2},
		{"long after", "", "X" + dots(500), "X" + dots(99) + "...", 0},
		{"long before", dots(500), "X", "..." + dots(99) + "X", 102},
		{"long on both sides", dots(5000), "X" + dots(5000), "..." + dots(50) + "X" + dots(49) + "...", 53},
	} {
		at := sdk.Source{Name: "f", Text: test.before + test.after}.Position(len(test.before))
		_, got, _ := strings.Cut(printed(false, sdk.Diagnostic{Position: at}), "\n")
		if want := "  1 | " + test.want + "\n    | " + strings.Repeat(" ", test.wantColumn) + "^\n"; got != want {
			t.Errorf("%s: got\n%swant\n%s", test.name, got, want)
		}
	}
}

func TestColumnBeyondTheLine(t *testing.T) {
	got := printed(false, sdk.Diagnostic{Position: sdk.Position{File: "f", Line: 1, Column: 1 << 30, Excerpt: "ab"}})
	if !strings.HasSuffix(got, "  1 | ab\n    |   ^\n") {
		t.Errorf("got %q, want the caret just after the line", got)
	}
}
