package just_test

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/editortest"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/sdk"
)

func TestAnalyse(t *testing.T) {
	ask := editortest.Asker(t, just.Language{}, sdk.Program{})
	ask(editortest.Tokens, "def größe 7 // é\nJMP $ on", "keyword(def) variable(größe) number(7) comment(// é) keyword(JMP) operator($) label(on)")
	ask(editortest.Hover, "s‸wp", "SWAP|Exchanges the top of the stack and the value under it. SWP is the same.|")
	ask(editortest.Hover, "JMP ‸$ $", "|Pops the condition.|")
	ask(editortest.Hover, "// far\n\n// Doubles\n// the top.\nMACRO twice\nEND\nMAIN\nCALL tw‸ice", "MACRO twice|Doubles\nthe top.|")
	ask(editortest.Hover, "DEF n 3 // the count\nGET n‸", "DEF n 3|the count|")
	ask(editortest.Hover, "GET n‸", "")
	ask(editortest.Definitions, "JMP a ‸a\nDEF a\nnonsense\nLABEL a", "a@4:7")
	ask(editortest.Definitions, "JMP ‸a a\nDEF a\nDEF a 1\nLABEL a", "a@2:5 a@3:5")
	ask(editortest.Definitions, "SET ‸a 1", "")
	ask(editortest.References, "DEF ‸a\nINCV a\nJMP a a\nLABEL a", "a@2:6 a@3:5")
	ask(editortest.Completions, "  jm‸", "JMP JMPINDEX JMPZ")
	ask(editortest.Completions, "@‸", "@PRESTACK")
	ask(editortest.Completions, "DEF x\nLABEL again\nLABEL done\nJMP x ‸", "again done")
	ask(editortest.Completions, "DEF x\nLABEL again\nLABEL done\nJMP x a‸", "again")
	ask(editortest.Completions, "DEF x\nLABEL again\nJMP ‸", "x")
	ask(editortest.Completions, "DEF total\nDEF t‸", "total")
	ask(editortest.Completions, "MACRO m\nEND\nCALL ‸ // why", "m")
	ask(editortest.Completions, "DEF x\nGET x // ‸", "")
	ask(editortest.Completions, "DEF x\nPUSH ‸", "")
	ask(editortest.Outline, "MACRO m\nEND\nLABEL more\nEND\nMAIN\nDEF x\nLABEL l\nDONE", "m{more} MAIN{x l}")
}

func TestAnalyseLetsSetCreateInTheOriginalDialect(t *testing.T) {
	original := sdk.Program{Options: map[string]sdk.Value{"dialect": sdk.Text("original")}}
	editortest.Asker(t, just.Language{}, original)(editortest.Definitions, "SET a 1\nSET ‸a 2", "a@1:5")
}
