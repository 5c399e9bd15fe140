package just

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

// lines returns a trial whose lines are separated by commas.
func lines(text string, args ...string) langtest.Trial {
	return langtest.Trial{Text: strings.ReplaceAll(text, ", ", "\n"), Args: args, Limits: sdk.Limits{MaxMemory: 1 << 20}}
}

func original(trial langtest.Trial) langtest.Trial {
	trial.Options = map[string]sdk.Value{"dialect": sdk.Text("ORIGINAL")}
	return trial
}

const dialectHint = " [a program written for JUST's first interpreter needs -o dialect=original]"

func TestRun(t *testing.T) {
	langtest.RunCases(t, Language{}, []langtest.Case{
		{Name: "the top is the left operand", Trial: lines("MAIN, SUB, OUT, MOD, OUT", "4", "-9", "2", "7"), Output: "5\n-1\n"},
		{Name: "case, blanks and comments", Trial: lines("main//x, \tPush\u00a0+1 // one, push 2, swp, oUt, MAIN, OUT"), Output: "1\n2\n"},
		{Name: "numbers wrap", Trial: lines("MAIN, PUSH -1, PUSH 2147483647, INC, DIV, OUT"), Output: "-2147483648\n"},
		{
			Name:   "a sum that cannot wrap, of a product that does",
			Trial:  lines("MAIN, DEF x $, DEF n 2, DEF y, LABEL top, GET x, PUSH 123456789, MUL, SET x $, SET y 0, PUSH 2000000000, GET x, ISLESSER, JMPZ $ skip, PRINT n, GET x, INC, SET y $, LABEL skip, PRINT y, DECV n, JMP n top", "7"),
			Output: "2\n864197524\n1\n579631632\n",
		},
		{Name: "the low byte", Trial: lines("MAIN, PUSH 511, OUTC"), Output: "\xff"},
		{Name: "positions follow the run", Trial: lines("MACRO m, DEF b, END, MAIN, DEF z, CALL m, DEF z 2, VARINDEX b, OUT, VARINDEX z, OUT"), Output: "1\n0\n"},
		{Name: "the leftmost dollar pops first", Trial: lines("MAIN, DEF a, DEF b, SET $ $, PRINT b", "9", "1"), Output: "9\n"},
		{Name: "a label is popped without a jump", Trial: lines("MAIN, JMP $ $, OUT", "5", "99", "0"), Output: "5\n"},
		{Name: "an early END", Trial: lines("MACRO m, JMP $ more, END, LABEL more, OUT, END, MAIN, CALL m, CALL m", "8", "1", "0"), Output: "8\n"},
		{Name: "original", Trial: original(lines("@PRESTACK 3, MAIN, SET a 4, GET a, JMP $ l, LABEL l, OUT, OUT")), Output: "4\n4\n"},

		{Name: "empty stack", Trial: lines("MAIN, POP"), Report: "p:2:1: error: the stack is empty"},
		{Name: "one of two", Trial: lines("MAIN, OUT, ADD", "1", "2"), Output: "2\n", Report: "p:3:1: error: the stack holds only one value, but two are needed" + dialectHint},
		{Name: "one of two in a block", Trial: lines("MAIN, PUSH 1, SWAP"), Report: "p:3:1: error: the stack holds only one value, but two are needed"},
		{Name: "before its DEF", Trial: lines("MAIN, SET x 1, DEF x"), Report: `p:2:1: error: variable "x" is used before its DEF` + dialectHint},
		{Name: "a slip in a variable", Trial: lines("MAIN, DEF total, INCV totl"), Report: `p:3:1: error: variable "totl" has no DEF [did you mean "total"?]`},
		{Name: "no such label", Trial: lines("MAIN, JMPINDEX $", "0"), Report: "p:2:1: error: no label has index 0 [indexes count from 0, and the program has 0]"},
		{Name: "stray END", Trial: lines("MAIN, END"), Report: "p:2:1: error: END with no call in progress [DONE ends the program]"},
		{
			Name:  "the calls that led to an error",
			Trial: lines("MACRO down, DEC, DUP, JMPZ $ fail, CALL down, LABEL fail, GET $, END, MACRO start, CALL down, END, MAIN, CALL start", "5"),
			Report: "p:7:1: error: no variable has position 0 [positions count from 0, in the order in which the DEFs first ran]\n" +
				"p:5:1: note: called from here, 4 times over\np:10:1: note: called from here\np:13:1: note: called from here",
		},

		{Name: "too few arguments", Trial: lines("@PRESTACK 1, MAIN"), Kind: sdk.UsageError, Report: "p:1:11: error: the program takes 1 argument, but got 0"},
		{Name: "a large argument", Trial: lines("MAIN", "1", "2147483648"), Kind: sdk.UsageError, Report: `error: argument 2 is "2147483648", which is no 32-bit integer`},
		{Name: "endless stack", Trial: lines("MAIN, LABEL l, DUP, DUP, JMP $ l", "1"), Kind: sdk.LimitReached, Report: "p:5:1: error: memory limit of 1MiB reached (--max-memory)"},
		{
			Name: "endless calls", Trial: lines("MACRO m, CALL m, END, MAIN, CALL m"), Kind: sdk.LimitReached,
			Report: "p:2:1: error: memory limit of 1MiB reached (--max-memory)\np:2:1: note: called from here, 10000 times over; earlier calls are not shown",
		},
	})
}

func TestAllErrorsAreReported(t *testing.T) {
	got := langtest.Run(t, Language{}, lines("@PRESTACK -1, MACRO open, PSUH 1, MAIN, PUSH, POP # it, PUSH 2147483648, SET a b, "+
		"LABEL again, JMP a agian, LABEL again, CALL opn, CALL $, MACRO late, END"))
	want := `p:1:11: error: expected a count of arguments, found "-1"
p:2:1: error: macro "open" has no END
p:3:1: error: unknown instruction "PSUH" [did you mean "PUSH"?]
p:5:1: error: PUSH takes one operand, but has 0 [the form is: PUSH VALUE]
p:6:5: error: POP takes no operand, but has 2 [a comment starts with "//"]
p:7:6: error: the number does not fit in 32 bits [numbers run from -2147483648 to 2147483647]
p:8:7: error: expected a number or '$', found "b" [for the value of a variable, GET it first and write '$' here]
p:10:7: error: unknown label "agian" [did you mean "again"?]
p:11:7: error: label "again" is defined twice
p:9:7: note: the earlier one is here
p:12:6: error: unknown macro "opn" [did you mean "open"?]
p:13:6: error: '$' cannot stand here [it takes the place of a value, a variable or the label of a jump]
p:14:1: error: macro "late" stands after MAIN [macros come first]`
	if got.Report() != want || got.Failure.Kind != sdk.SyntaxError {
		t.Errorf("got %v\nwant\n%s", got, want)
	}
}

func TestManyErrorsAreCounted(t *testing.T) {
	got := langtest.Run(t, Language{}, lines(strings.Repeat("NOP, ", 150)))
	if !strings.HasSuffix(got.Report(), "\np: note: 51 more are not shown") {
		t.Errorf("got %v", got)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"@PRESTACK 0, MACRO m, DONE, END, MAIN, DEF a, GET a": "",
		"MAIN, DEF count, GET cuont, GET cuont":               `p:3:5: warning: variable "cuont" has no DEF [did you mean "count"?]`,
		"DEF a, PUSH 1, MAIN":                                 "p:1:1: warning: this never runs: it stands before MAIN and in no macro",
		"MAIN, DONE, POP, POP":                                "p:3:1: warning: this never runs: it follows DONE and has no label",
	} {
		warnings, err := Language{}.Check(t.Context(), lines(text).Program())
		if got := langtest.Report(warnings); err != nil || got != want {
			t.Errorf("%q: got %q and %v, want %q", text, got, err, want)
		}
	}
}
