package justif_test

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

func TestMacrosLastFromEntryToEntry(t *testing.T) {
	withOPP := map[string]sdk.Value{"opp": sdk.Bool(true), "defines": sdk.List("N=5")}
	for name, test := range map[string]struct {
		options map[string]sdk.Value
		entries []sdk.Source
		want    string
	}{
		"defined again":             {nil, langtest.Typed("##:N 1", "##:SHOW !N", "SHOW", "##:N 2", "SHOW"), "1 2 "},
		"names that are signs":      {nil, langtest.Typed("##:@@ !7", "##:@ !8", "@@,@"), "7 8 "},
		"options come once":         {withOPP, langtest.Typed("!N", "##:N 6", "!N", "##-N", "!N 3"), "5 6 3 "},
		"a mistake defines nothing": {withOPP, langtest.Typed("##:N 6\n)", "##:N 7\n~1?", "!N"), "[<1>:2:1 expected an instruction, found ')'][unfinished]5 "},
		"an open block reads on":    {nil, langtest.Typed("##~A|~A\n!1", "##~A|~A\n!1\n##."), "[unfinished]1 "},
		"the sequence goes on":      {withOPP, langtest.Typed("!##$", "!##$"), "1250496027 1116302264 "},
		"files": {nil, []sdk.Source{
			{Name: "lib.opp", Text: "##:one 1"}, {Name: "plain.justif", Text: "!one 2"}, {Name: "<3>", Text: "!one"}, {Name: "p.opp.justif", Text: "!one"},
		}, "2 1 1 "},
	} {
		t.Run(name, func(t *testing.T) {
			langtest.Converse(t, justif.Language{}, sdk.Program{Options: test.options}, test.entries, test.want)
		})
	}
}

func TestEntriesCompleteEarlierMacros(t *testing.T) {
	session := langtest.Converse(t, justif.Language{}, sdk.Program{}, langtest.Typed("##:SHOW(n) !n", "##:SIZE 1", "##:SUM 2", "##-SUM"), "")
	langtest.WantCompletions(t, session, ".0=1,S", "SHOW", "SIZE")
}
