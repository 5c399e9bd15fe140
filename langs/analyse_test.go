package langs_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/testkit/editortest"
	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

// FuzzAnalyse gives each text to every language, as an editor may. Each has to answer, with spans that fit the text.
func FuzzAnalyse(f *testing.F) {
	for _, seed := range []string{
		"MACRO é // x\nDEF a $\nEND\nMAIN\nJMP a l\nLABEL l",
		"##:F(a) ~a?#0\n##~F|~G\n##@\n##.\nF(1).0=\"é\",=##_,=##$é:\n##-F\n##<x.",
		"$+[->é<]] # c\n{}![",
		"/// d\nf = (`a b` =, {k: [1, 'é\\x']} /* c */ f]\n#(_ = \"\") \"open",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Skip("no source has this")
		}
		for _, language := range []sdk.Analyser{justif.Language{}, just.Language{}, bfj.Language{}, bfj.Classic{}, intj.Language{}} {
			for _, name := range []string{"plain", "through.opp.justif"} {
				editortest.Open(t, language, sdk.Program{Source: sdk.Source{Name: name, Text: text}, Sandbox: true})
			}
		}
	})
}
