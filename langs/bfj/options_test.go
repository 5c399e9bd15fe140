package bfj

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

// with returns a trial of classic Brainfuck, whose settings are KEY=VALUE.
func with(t *testing.T, settings, text, input string) trial {
	options := map[string]sdk.Value{}
	for setting := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(setting, "=")
		option, err := Classic{}.Describe().Option(key)
		if err == nil {
			options[key], err = option.Parse(value)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return trial{Text: text, Input: input, Options: options, Limits: sdk.Limits{MaxSteps: 300, MaxMemory: 1 << 20}}
}

func TestOptions(t *testing.T) {
	const (
		numbers  = "input_mode=NUMBER output_mode=NUMBER "
		wide     = numbers + "cell_bits=64 "
		max64    = "18446744073709551615"
		cellHint = " [-o overflow=wrap lets cells wrap]"
		tapeHint = " [-o tape_edge=wrap joins the tape's ends, and -o tape_size=0 lets it grow]"
	)
	langtest.RunCases(t, Classic{}, []langtest.Case{
		{Name: "64 bits are summed", Trial: with(t, wide, "-.[->++<]>.[+<+>]<.", ""), Output: max64 + "\n18446744073709551614\n2\n"},
		{Name: "also up to the brim", Trial: with(t, wide+"overflow=error", ",[->+++<]>.", "6148914691236517205"), Output: max64 + "\n"},
		{
			Name: "a product that would wrap to little", Trial: with(t, wide+"overflow=error", ",>,<[->++++<]", "4611686018427387904 18446744073709551610"),
			Report: "p:1:9: error: the cell would go above " + max64 + cellHint,
		},
		{Name: "a run with comments", Trial: with(t, "overflow=error", "++.- one\n-- two -", ""), Output: "\x02", Report: "p:2:2: error: the cell would go below 0" + cellHint},
		{Name: "a run too long for any cell", Trial: with(t, "overflow=error", ","+adds(300), "\x05"), Report: "p:1:252: error: the cell would go above 255" + cellHint},
		{Name: "a peak within the last turn", Trial: with(t, "overflow=error", ",>,<[->+++--<]", "\x02\xfc"), Report: "p:1:10: error: the cell would go above 255" + cellHint},
		{Name: "a counter that dips", Trial: with(t, "overflow=error", "+++[--+]", ""), Report: "p:1:6: error: the cell would go below 0" + cellHint},

		{Name: "a move that comes back", Trial: with(t, "tape_size=3", ">>>><<<<", ""), Report: "p:1:3: error: the pointer would move right of the last cell, 2" + tapeHint},
		{Name: "a counted loop", Trial: with(t, "tape_size=2", "+[->>+<<]", ""), Report: "p:1:5: error: the pointer would move right of the last cell, 1" + tapeHint},
		{Name: "a scan", Trial: with(t, "tape_size=9", "+>>>+[<<<]", ""), Report: "p:1:7: error: the pointer would move left of cell 0" + tapeHint},
		{Name: "a loop that is not entered", Trial: with(t, "tape_size=1", ",[-<+>]+.", ""), Output: "\x01"},
		{Name: "a fixed tape takes what is used", Trial: with(t, "tape_size=1073741824", ">+.", ""), Output: "\x01"},
		{Name: "a ring takes all", Trial: with(t, "tape_size=1073741824 tape_edge=wrap", "<+.", ""), Kind: sdk.LimitReached, Report: "p:1:1: error: memory limit of 1MiB reached (--max-memory)"},
		{Name: "a large ring", Trial: with(t, "tape_size=100000 tape_edge=wrap", ",[-<+>]"+moves(99_999)+".", "a"), Output: "a"},

		{Name: "numbers", Trial: with(t, numbers+"eof=minus_one", ",.,.,.,.", "\ufeff 007\r\n\n+8\t255 \n"), Output: "7\n8\n255\n255\n"},
		{Name: "a number too large", Trial: with(t, numbers, ",.,", "1 256"), Output: "1\n", Report: `p:1:3: error: the input "256" is no number from 0 to 255`},
		{Name: "a negative number", Trial: with(t, wide, ",", "-1"), Report: `p:1:1: error: the input "-1" is no number from 0 to ` + max64},
		{Name: "an endless word", Trial: with(t, numbers, ",", strings.Repeat("0", 5000)), Report: "p:1:1: error: the input has a word of 4096 bytes or more"},

		{Name: "only the first bang counts", Trial: with(t, "bang=input", ",[.,]!!]#", "c"), Output: "!]#c"},
		{Name: "a bang in a comment", Trial: with(t, "bang=input hash=comment", "# Hi! [\n,.!a", ""), Output: "a"},
		{Name: "a bang before the bracket", Trial: with(t, "bang=input", "[!]", ""), Kind: sdk.SyntaxError, Report: "p:1:1: error: this '[' has no ']'"},
	})
}

func TestEachRunReadsTheTextAfterTheBang(t *testing.T) {
	langtest.RunCompiled(t, Classic{}, with(t, "bang=input overflow=error", ">.+<,[.,]!abc", ""), []langtest.Case{
		{Name: "alone", Output: "\x00abc"},
		{Name: "before the input", Trial: trial{Input: "d"}, Output: "\x00abcd"},
	})
}

func TestDump(t *testing.T) {
	var notes []sdk.Diagnostic
	program := with(t, "hash=dump", "#<-\n>>+#", "").Program()
	program.Warn = func(note sdk.Diagnostic) { notes = append(notes, note) }
	if _, err := (Classic{}).Run(t.Context(), program, sdk.Env{}); err != nil {
		t.Fatal(err)
	}
	const want = `p:1:1: note: the tape:
cell   0
value  0
       ^
p:2:4: note: the tape:
cell    -1  0  1
value  255  0  1
               ^`
	if got := langtest.Report(notes); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestDumpIsABreakpoint(t *testing.T) {
	session, err := debug.Start(t.Context(), Classic{}, with(t, "hash=dump", "++[-#]", "").Program(), sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	for _, steps := range []int64{4, 7, 9} {
		event, err := session.Move(t.Context(), debug.Continue, 1, io.Discard)
		if err != nil || event.Steps != steps || event.Ended != (steps == 9) {
			t.Fatalf("got %+v and %v, want a pause after %d steps", event, err, steps)
		}
	}
}

func TestAFailedEntryKeepsWhatItHasDone(t *testing.T) {
	session, err := Classic{}.OpenSession(with(t, "overflow=error tape_size=3", "", "").Program(), sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range []string{">>>>", adds(300)} {
		err := session.Enter(t.Context(), sdk.Source{Name: "p", Text: entry}, nil, io.Discard)
		if failure, ok := errors.AsType[*sdk.Error](err); !ok || failure.Kind != sdk.RuntimeError {
			t.Fatalf("%s gave %v, want a runtime error", entry, err)
		}
	}
	if tape := session.State()[0]; tape.Pointer != 2 || len(tape.Slots) != 3 || tape.Slots[2].Value != "255" {
		t.Errorf("got %+v, want 255 under the pointer in the last of 3 cells", tape)
	}
}

func TestExplainRecognition(t *testing.T) {
	for text, want := range map[string]string{
		"+ # one, two\n+(.": "line 2 has '(', which Brainfuck lacks",
		"+\n. # one, two.":  "the comment on line 2 has the command ',' (-l bf -o hash=comment runs it as Brainfuck)",
	} {
		if got := (Language{}).ExplainRecognition(sdk.Source{Text: text}); got != want {
			t.Errorf("%q: got %q", text, got)
		}
	}
}
