package bfj

import (
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

func spelled(text string, spellings ...string) trial {
	return trial{Text: text, Options: map[string]sdk.Value{commandsOption: sdk.List(spellings...)}}
}

func inWords(text string) trial {
	return spelled(text, "right", "left", "up", "up  up", "say", "ask", "go on", "süß")
}

func TestSpellings(t *testing.T) {
	const hint = " [it lists the spellings of > < + - . , [ ], in that order]"
	langtest.RunCases(t, Classic{}, []langtest.Case{
		{Name: "all else is comment", Trial: inWords("+[ upupp, Up, supper. say"), Output: "\x03"},
		{Name: "the longest match wins", Trial: inWords("up\r\n\t\u00a0up up, up up say"), Output: "\xff"},
		{Name: "a loop", Trial: inWords("up,up go\non right up,up left up up süß right say go"), Output: "\x04"},
		{Name: "symbols change places", Trial: spelled("--,", "<", ">", "-", "+", ",", ".", "]", "["), Output: "\x02"},
		{Name: "a blank at the start", Trial: spelled("a a"+strings.Repeat(" ", 1<<20)+".", ">", "<", " a", "-", ".", ",", "[", "]"), Output: "\x01"},
		{Name: "left open", Trial: inWords("up\n go  on"), Kind: sdk.SyntaxError, Report: "p:2:2: error: this 'go on' has no 'süß'"},
		{Name: "never opened", Trial: inWords("up süß"), Kind: sdk.SyntaxError, Report: "p:1:4: error: this 'süß' has no 'go on'"},
		{Name: "too few", Trial: spelled("", "a"), Kind: sdk.UsageError, Report: "error: bad value for commands: expected 8 spellings, found 1" + hint},
		{
			Name: "an empty one", Trial: spelled("", "a", "", "c", "d", "e", "f", "g", "h"),
			Kind: sdk.UsageError, Report: "error: bad value for commands: the spelling of '<' is empty" + hint,
		},
		{
			Name: "two alike", Trial: spelled("", "a b", "b", "a\tb", "d", "e", "f", "g", "h"),
			Kind: sdk.UsageError, Report: `error: bad value for commands: '>' and '+' are both spelled "a b"` + hint,
		},
	})
}

func TestStepsShowTheirSpellings(t *testing.T) {
	traceable, err := Classic{}.Prepare(t.Context(), inWords("up, go\non süß").Program(), sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for site := range traceable.Sites() {
		got = append(got, traceable.Instruction(site).Text)
	}
	if want := []string{"up", "go on", "süß"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
