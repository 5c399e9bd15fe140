package bfj_test

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/editortest"
	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/sdk"
)

func TestCheckReportsEachLoneBracket(t *testing.T) {
	_, err := bfj.Classic{}.Check(t.Context(), sdk.Program{Source: sdk.Source{Name: "f", Text: "][]]\n[["}})
	want := "f:1:1: error: this ']' has no '['\nf:1:4: error: this ']' has no '['\nf:2:2: error: this '[' has no ']'\nf:2:1: error: this '[' has no ']'"
	if err == nil || err.Error() != want || err.(*sdk.Error).Unfinished {
		t.Errorf("got %v", err)
	}
}

func TestAnalyseBrainfuck(t *testing.T) {
	ask := editortest.Asker(t, bfj.Classic{}, sdk.Program{Options: map[string]sdk.Value{"bang": sdk.Text("input")}})
	ask(editortest.Tokens, "++ é$ [>.] !a+", "number(++) comment(é$) keyword([) variable(>) function(.) keyword(]) string(!a+)")
	ask(editortest.Hover, ">++‸+++-", "+|Adds 5 to the current cell.|")
	ask(editortest.Definitions, "][[-]‸][", "[@1:2")
	ask(editortest.References, "‸[[-]]", "]@1:5")
	ask(editortest.Completions, "+ ‸", "+ , - . < > [ ]")
	ask(editortest.Outline, "[-] [> why [<]] [++++++++++++++++++++++++++++++] [", "[-] [>[<]] [+++++++++++++++++++++++ …")
}

func TestAnalyseOtherSpellings(t *testing.T) {
	spellings := sdk.List("go on", "go back", "é", "less", "say", "hear", "while", "end")
	ask := editortest.Asker(t, bfj.Classic{}, sdk.Program{Options: map[string]sdk.Value{"commands": spellings}})
	ask(editortest.Tokens, "é + go\n on", "number(é) comment(+) variable(go\n on)")
	ask(editortest.Hover, "go b‸ack", "<|Moves the pointer down by 1.|")
	ask(editortest.Completions, "é g‸", "go back go on")
	ask(editortest.Completions, "go on go ‸", "go back go on")
	ask(editortest.Completions, "a comment\ngo b‸", "go back")
	ask(editortest.Outline, "while less end", "[-]")
}

func TestAnalyseBrainFuckJ(t *testing.T) {
	ask := editortest.Asker(t, bfj.Language{}, sdk.Program{})
	ask(editortest.Tokens, "$(( # a+b\n}", "label($) number((() comment(# a+b) keyword(})")
	ask(editortest.Hover, "$ # $\n‸$", "mark 1|'*' jumps here, and '{' calls this, when the current cell is 1.|")
	ask(editortest.Outline, "$[-]} $.", "mark 0{[-]} mark 1")
}
