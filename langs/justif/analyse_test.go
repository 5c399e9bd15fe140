package justif_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/editortest"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

func TestCheckGoesOnAfterAMistake(t *testing.T) {
	for text, want := range map[string]string{
		"!.0%2,\n.1=,\n!3":                    "1:4 2:4",
		"!%, !%, !%":                          "1:2",
		".0=1\n.1=2,\n>-1":                    "2:1 3:2",
		"+.0%1?\n!%\n:\n!%":                   "1:4 2:2 4:2",
		"is it so?\n!1":                       "1:9",
		"!1:\n!2:":                            "1:3 2:3",
		"!%\"a,\n:\",\n!2":                    "1:2",
		"!%,\n~1?~2?!1":                       "1:2 2:6",
		"!99999999999999999999,\n.0=\"open\n": "1:2 2:4",
	} {
		_, err := justif.Language{}.Check(t.Context(), sdk.Program{Source: sdk.Source{Text: text}})
		failure, _ := errors.AsType[*sdk.Error](err)
		var places []string
		for _, diagnostic := range failure.Diagnostics {
			places = append(places, fmt.Sprintf("%d:%d", diagnostic.Position.Line, diagnostic.Position.Column))
		}
		if got := strings.Join(places, " "); got != want || failure.Unfinished {
			t.Errorf("%q has errors at %s, want %s; unfinished: %v", text, got, want, failure.Unfinished)
		}
	}
	_, err := justif.Language{}.Check(t.Context(), sdk.Program{Source: sdk.Source{Text: strings.Repeat("!%,\n", 1000)}})
	if failure, _ := errors.AsType[*sdk.Error](err); len(failure.Diagnostics) != sdk.MaxDiagnostics {
		t.Errorf("1000 mistakes give %d errors", len(failure.Diagnostics))
	}
}

func TestAnalyse(t *testing.T) {
	ask := editortest.Asker(t, justif.Language{}, sdk.Program{})
	ask(editortest.Tokens, `é b ~1?.0="a,b"%:!7`,
		`comment(é b) operator(~) function(1) keyword(?) operator(.) variable(0) operator(=) string("a,b") keyword(:) keyword(!) number(7)`)
	ask(editortest.Hover, "‸+.0=1", "+C=V|Is 1 if the cell is less than V, else 0.|")
	ask(editortest.Hover, ".0‸+1", "C+V|Adds V to the cell.|")
	ask(editortest.Hover, "!.0‸!1", "C!X|Character X, counted from 0, of the string in the cell.|")
	ask(editortest.Hover, ".0=‸=1", "=X|Calls the whole program with the index X, and has its value.|")
	ask(editortest.Hover, "!42,!‸_", "||42")
	ask(editortest.Hover, "=‸2, title\nsquare it ~2?:", "index 2|square it|")
	ask(editortest.Definitions, "~1?=‸2:%%,~2?:", "2@1:11")
	ask(editortest.Definitions, "!.‸5,..5=1,.5+1,.5=2,.5=3", "5@1:17")
	ask(editortest.Definitions, "<.5,.5=1,!.‸5", "5@1:3")
	ask(editortest.References, "~‸2?.0==2,.1=2,-.0==$?::", "2@1:8 $@1:20")
	ask(editortest.References, ".‸1=1,!.0!.1,=1", "1@1:11")
	ask(editortest.Completions, "~1?.3=0:~20?=‸", "1 20")
	ask(editortest.Completions, "~20?=2‸", "20")
	ask(editortest.Completions, ".3=0,.10=0,.1=‸", "")
	ask(editortest.Completions, ".3=0,.10=0,!.‸", "10 3")
	ask(editortest.Outline, "~1?.0?~3?:::~2?:", "1{3} 2")
}

func TestAnalyseThroughOPP(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "lib.opp"), []byte("##:GO(n) =n\n~7?GO(8):"), 0o600); err != nil {
		t.Fatal(err)
	}
	ask := editortest.Asker(t, justif.Language{}, sdk.Program{
		Source:  sdk.Source{Name: filepath.Join(folder, "main.opp.justif")},
		Options: map[string]sdk.Value{"defines": sdk.List("SIZE=3")},
	})
	const include = "##<lib\\.opp.\n"
	ask(editortest.Tokens, "##:P(x) >x,!#0\nP(4) é", "keyword(##:) macro(P) variable(x) keyword(>) variable(x) operator(,) keyword(!) variable(#0) macro(P) number(4) comment(é)")
	ask(editortest.Tokens, "##~SIZE|~SIZE\n!1\n##.\n.0=\"é SIZE é\"",
		`keyword(##~) macro(SIZE) operator(|~) macro(SIZE) comment(!1) keyword(##.) operator(.) variable(0) operator(=) string("é ) macro(SIZE) string( é")`)
	ask(editortest.Hover, "##:A B+1\n##:B .SIZE\n‸A", "##:A B+1||.3+1")
	ask(editortest.Hover, "!SI‸ZE", `##:SIZE 3|The option "defines" sets it.|3`)
	ask(editortest.Hover, "\n\n\n\n\n\n!‸##_,!##$é", "##_|Becomes the number of the line, minus 5.|2")
	ask(editortest.Definitions, include+"G‸O(7)", "GO@lib.opp:1:4")
	ask(editortest.Definitions, include+"GO(‸7)", "7@lib.opp:2:2")
	ask(editortest.Definitions, "##<l‸ib\\.opp.", "@lib.opp:1:1")
	ask(editortest.Definitions, "##:MAKE(n) ##,##:n 1\nMAKE(ONE)\n!O‸NE", "ONE@2:6")
	ask(editortest.References, include+"~‸8?:", "8@lib.opp:2:7")
	ask(editortest.References, "##:F 5\n~‸5?=F:", "F@2:5")
	ask(editortest.References, "##:‸§ 1\n##:B §+§\n##what\n##<missing.\n##:F(x) x\nF(§\n##-§", "§@2:6 §@2:8 §@6:3 §@7:4")
	ask(editortest.Completions, include+"##:GONE\nG‸", "GO GONE")
	ask(editortest.Completions, include+"=‸", "7 GO SIZE")
	ask(editortest.Outline, include+"##:IF(n) ~n?\nIF(1) !1 :", "IF 1")
	ask(editortest.Definitions, "##:LOOP LOOP\nLOOP\n##:A 1\n!‸A", "A@3:4")
}

func TestDirectivesComplete(t *testing.T) {
	const directives, predefined = "##$ ##- ##. ##: ##< ##@ ##_ ##i ##{ ##} ##~", "##$ ##_ ##i ##{ ##}"
	ask := editortest.Asker(t, justif.Language{}, sdk.Program{Source: sdk.Source{Name: "main.opp.justif"}, Sandbox: true})
	ask(editortest.Completions, "##:A 1\n  ##‸\n!A", directives)
	ask(editortest.Completions, "#‸", directives)
	ask(editortest.Completions, "##:A\n##~A|~A\n##‸", directives)
	ask(editortest.Completions, "!##_,!##‸", predefined)
	ask(editortest.Completions, "##:A F(##‸)", predefined)
	ask(editortest.Completions, "##:AB 1\n##-A‸", "AB")
}

func TestIncludedPathsComplete(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"box/lib.opp", "box/lib/my é.opp", "box/lib/.hidden", "box/v1.2/old", "outside/secret"} {
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, nil, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	program := sdk.Program{Source: sdk.Source{Name: filepath.Join("box", "main.opp.justif")}, Folder: "box"}
	ask := editortest.Asker(t, justif.Language{}, program)
	ask(editortest.Completions, "##:lid 1\n##<li‸", `lib/ lib\.opp.`)
	ask(editortest.Completions, `##<lib\‸`, `lib\.opp.`)
	ask(editortest.Completions, "##<lib/‸\n!1", `my é\.opp.`)
	ask(editortest.Completions, "##<lib..my ‸", `my é\.opp.`)
	ask(editortest.Completions, `##<lib/\.‸`, `\.hidden.`)
	ask(editortest.Completions, `##<v‸/old.`, `v1\.2/`)
	ask(editortest.Completions, `##<v1\.2/‸`, "old.")
	ask(editortest.Completions, `##<\\/outside/‸`, "secret.")
	ask(editortest.Completions, "##<outside/‸", "secret.") // from the working directory

	program.Sandbox = true
	ask = editortest.Asker(t, justif.Language{}, program)
	ask(editortest.Completions, "##<‸", `lib/ lib\.opp. v1\.2/`)
	ask(editortest.Completions, `##<\\/‸`, "")
	ask(editortest.Completions, "##<outside/‸", "")
}
