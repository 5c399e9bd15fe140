package just_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/sdk"
)

// entriesOf splits a text into entries at each ';'. A '/' ends a line within an entry.
func entriesOf(text string) []sdk.Source {
	return langtest.Typed(strings.Split(strings.ReplaceAll(text, "/", "\n"), ";")...)
}

func TestLabelsLastFromEntryToEntry(t *testing.T) {
	const countdown, table = "DEF n 2;LABEL a;PRINT n;DECV n;", "MAIN/DEF t 1/PUSH 1/JMP t $/LABEL zero/DONE/LABEL one/PRINT t"
	for name, test := range map[string]struct{ entries, want string }{
		"a loop":                     {countdown + "JMP n a", "2 1 "},
		"a label defined again":      {countdown + "JMP n a;SET n 2;LABEL a;PUSH 7;OUT;DECV n;JMP n a", "2 1 7 7 "},
		"old jumps keep their label": {"DEF m 2;LABEL outer;" + countdown + "JMP n a;LABEL a;DECV m;JMP m outer", "2 1 2 1 "},
		"a failed entry is left out": {countdown + "POP;JMP n nowhere;JMP n a", `2 [<5>:1:1 the stack is empty][<6>:1:7 unknown label "nowhere"]1 `},
		"so is an endless one":       {countdown + "LABEL b;JMP n b;JMP n a", "2 [<5>:1:1 step limit of 10000 reached (--max-steps)]1 "},
		"an error in an old entry":   {"PUSH 1;DEF n 1;LABEL a;POP;JMP n a", "[<4>:1:1 the stack is empty]"},
		"macros on the way":          {"DEF n 2;LABEL a;MACRO m/PRINT n/END;CALL m;MACRO m/PUSH 9/OUT/END;DECV n;JMP n a", "2 9 "},
		"a macro jumps out":          {"DEF n 0;LABEL a;PRINT n;MACRO m/INCV n/GET n/DEC/JMPZ $ a/END;CALL m", "0 1 "},
		"indexes stay":               {"LABEL a;MACRO m/LABEL b/END;LABEL a;JMPINDEX b;OUT;JMPINDEX a;OUT", "1 2 "},
		"a computed jump":            {countdown + "PUSH 0/JMP n $", "2 1 "},
		"a program counts from 0":    {"LABEL a;" + table + ";" + table + ";JMP t a", `1 1 [<4>:1:7 unknown label "a"]`},
		"a jump into a program":      {table + ";SET t 5;JMP t one;PUSH 6;OUT", "1 5 6 "},
		"a macro outlives its label": {"DEF n 1;LABEL a;PRINT n;MACRO m/JMP n a/END;MAIN/DEF n 4;CALL m", "1 4 "},
	} {
		t.Run(name, func(t *testing.T) {
			langtest.Converse(t, just.Language{}, sdk.Program{}, entriesOf(test.entries), test.want)
		})
	}
}

// With jumps only backward, the lines of a program give the same one by one as they do in a file.
func TestTypedLinesRunAsTheirFileDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		lines, labels := []string{"DEF fuel 12", "LABEL l0"}, 1
		for range 12 {
			switch random.IntN(3) {
			case 0:
				lines, labels = append(lines, fmt.Sprint("LABEL l", labels)), labels+1
			case 1:
				lines = append(lines, fmt.Sprint("PUSH ", len(lines)), "OUT")
			default:
				target := fmt.Sprint("l", random.IntN(labels))
				if random.IntN(2) == 0 {
					lines, target = append(lines, "JMPINDEX "+target), "$"
				}
				lines = append(lines, "DECV fuel", "PUSH 0", "GET fuel", "ISGREATER", "JMP $ "+target)
			}
		}
		var want strings.Builder
		file := sdk.Program{Source: sdk.Source{Text: "MAIN\n" + strings.Join(lines, "\n")}}
		if _, err := (just.Language{}).Run(t.Context(), file, sdk.Env{Output: &want}); err != nil {
			t.Fatal(err)
		}
		langtest.Converse(t, just.Language{}, sdk.Program{}, langtest.Typed(lines...), strings.ReplaceAll(want.String(), "\n", " "))
	}
}

func TestEntriesCompleteEarlierNames(t *testing.T) {
	session := langtest.Converse(t, just.Language{}, sdk.Program{}, entriesOf("DEF size;LABEL start;MACRO square/END;DEF sum"), "")
	langtest.WantCompletions(t, session, "s", "SET", "SUB", "SWAP")
	langtest.WantCompletions(t, session, "GET s", "size", "sum")
	langtest.WantCompletions(t, session, "JMP sum ", "start")
	langtest.WantCompletions(t, session, "MACRO self\nCALL s", "self", "square")
}
