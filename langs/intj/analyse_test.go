package intj_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/editortest"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/sdk"
)

func TestCheckGoesOnAfterAMistake(t *testing.T) {
	for text, want := range map[string]string{
		"1= 2,\n: x\n\"\\x\" )\n# ``": "1:1 2:1 3:2 3:6 4:1 4:3",
		"f = (print \"a)\ng = (1)\n=": "1:12 3:1",
		"f = ([1, 2)\ng = (3]\n:":     "1:11 3:1",
		"#(1, \"a\", 2)\n((":          "1:3 1:11 2:2",
		": ( /* open":                 "1:1 1:5",
	} {
		_, err := intj.Language{}.Check(t.Context(), sdk.Program{Source: sdk.Source{Text: text}})
		failure, _ := errors.AsType[*sdk.Error](err)
		var places []string
		for _, diagnostic := range failure.Diagnostics {
			places = append(places, fmt.Sprintf("%d:%d", diagnostic.Position.Line, diagnostic.Position.Column))
		}
		if got := strings.Join(places, " "); got != want {
			t.Errorf("%q has errors at %s, want %s", text, got, want)
		}
	}
}

func TestAnalyse(t *testing.T) {
	ask := editortest.Asker(t, intj.Language{}, sdk.Program{})
	ask(editortest.Tokens, "`é é` = ({k: 'v'} true) // c\nx= print /* d */ -1 `é é` \"open",
		"function(`é é`) operator(=) property(k:) string('v') keyword(true) comment(// c) "+
			"variable(x) operator(=) function(print) comment(/* d */) number(-1) function(`é é`) string(\"open)")
	ask(editortest.Hover, "/// Doubles.\nTwice = (n =, * n 2)\ntw‸ice 4", "Twice n|Doubles.|")
	ask(editortest.Hover, "limit = * 2 50\nf = (n =, ‸limit n)", "limit = * 2 50||")
	ask(editortest.Hover, "f = (n =, * ‸n 2)", "n =||")
	ask(editortest.Definitions, "x = 1\n(x = 2, (‸x", "x@2:2")
	ask(editortest.Definitions, "x = 1\n(print ‸x, x = 2)", "x@1:1")
	ask(editortest.Definitions, ") : f = (‸g) ]\ng = 1\ng = 2", "g@2:1 g@3:1")
	ask(editortest.References, "‸x = 1\n(x =, x), [X], {a: x}", "X@2:12 x@2:20")
	ask(editortest.References, "‸print 1, std.print 2", "print@1:1 std.print@1:10")
	ask(editortest.Completions, "zOuter = 1, (zOther =), (zInner =, z‸", "zInner zOuter zip")
	ask(editortest.Completions, "std.from_j‸", "std.from_json")
	ask(editortest.Completions, "print \"pr‸\"", "")
	ask(editortest.Outline, "f = (n =, g = (m =))\nx = 1", "f{n g{m}} x")
	if got := editortest.Hover(editortest.Open(t, intj.Language{}, sdk.Program{Source: sdk.Source{Text: "‸upper"}})); !strings.HasPrefix(got, "upper s|s in upper") {
		t.Errorf("the help of upper is %q", got)
	}
}

func TestAnalyseFollowsImports(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{"stats.intj": "/// Adds up.\nsum = (list =)\nmean = (sum ]", "text.intj": "shout = (upper)"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	ask := editortest.Asker(t, intj.Language{}, sdk.Program{Source: sdk.Source{Name: filepath.Join(folder, "main.intj")}})
	ask(editortest.Hover, `#("missing"), #(s = "stats"), s.s‸um`, "sum list|Adds up.|")
	ask(editortest.Definitions, `#(_ = "stats"), s‸um`, "sum@stats.intj:2:1")
	ask(editortest.Definitions, `#("st‸ats")`, "@stats.intj:1:1")
	ask(editortest.Definitions, `#(all = ".‸/")`, "@stats.intj:1:1 @text.intj:1:1")
	ask(editortest.References, `#("stats"), stats.s‸um`, "stats.sum@1:13 sum@stats.intj:3:9")
	ask(editortest.Completions, `#("stats"), stats.‸`, "stats.mean stats.sum")
	ask(editortest.Outline, `#("stats"), own = 1`, "own")
}
