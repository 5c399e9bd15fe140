package intj

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

func openSession(t *testing.T) sdk.Session {
	s, err := Language{}.OpenSession(sdk.Program{}, sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// enter runs an entry, and returns its output.
func enter(t *testing.T, s sdk.Session, text string) (string, error) {
	var output strings.Builder
	err := s.Enter(t.Context(), source(text).Source, nil, &output)
	return output.String(), err
}

// namesIn returns the names of a state's bindings, sorted.
func namesIn(state sdk.State) (names []string) {
	for _, slot := range state[1].Slots {
		names = append(names, slot.Name)
	}
	slices.Sort(names)
	return names
}

func TestEntriesShareTheirState(t *testing.T) {
	s := openSession(t)
	for _, entry := range []struct{ text, want string }{
		{"1 2", ""},
		{"x = +, show = (print [x, later])", ""},
		{"later = 0, show", "[3,0]\n"},
		{"x = + x 1, x = * x 2, show", "[8,0]\n"},
		{`each [5] (panic "oops"), x = 0`, "1:11 oops\n1:1 in \"each\", called here\n"},
		{"print [x], print, print", "[8]\noops\n5\n"},
		{"y = 1, (]", "syntax 1:9 expected ')', found ']'\nhint: the '(' at line 1, column 8 is still open\n"},
		{"y", "1:1 unknown name \"y\"\n"},
		{`#("modules/loud")`, "loud starts\n"},
		{`#(again = "modules/loud"), print + loud.value again.value`, "2\n"},
		{"null = 6", ""},
		{"print [null], 7", "[6]\n"},
	} {
		if output, err := enter(t, s, entry.text); output+describe(err) != entry.want {
			t.Errorf("%s: got %q, want %q", entry.text, output+describe(err), entry.want)
		}
	}
	names := namesIn(s.State())
	if want := []string{"later", "null", "show", "x"}; !slices.Equal(names, want) {
		t.Errorf("bindings %v, want %v", names, want)
	}
	if stack := s.State()[0].Slots; len(stack) != 1 || stack[0].Value != "7" {
		t.Errorf("stack %v, want just 7", stack)
	}
}

func TestUnfinishedEntries(t *testing.T) {
	for text, want := range map[string]bool{
		"f = (": true, "[1, {a:": true, "/* a": true, `"a`: true, "'a\\\n": true, `#("a"`: true,
		"[1)": false, "\"a\n": false, ")": false, "(a = 1, a = 2)": false, `#("modules/broken")`: false,
	} {
		_, err := enter(t, openSession(t), text)
		if failure, ok := errors.AsType[*sdk.Error](err); !ok || failure.Unfinished != want {
			t.Errorf("%q: got %v, want an error that is unfinished: %v", text, err, want)
		}
	}
}

func TestDebuggerStopsBeforeEachWord(t *testing.T) {
	traceable, err := Language{}.Prepare(t.Context(), source("f = (n =, when true ([1]))\nf 5"), sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	run, err := traceable.NewRun(nil, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var stops []string
	_, err = run.Run(t.Context(), func(site sdk.Site, depth int) error {
		next, state := traceable.Instruction(site), run.State()
		at := next.Source.Position(next.Offset)
		stops = append(stops, fmt.Sprintf("%d:%d depth %d stack %d %v", at.Line, at.Column, depth, len(state[0].Slots), namesIn(state)))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"1:5 depth 0 stack 0 []", "1:1 depth 0 stack 1 []", "2:3 depth 0 stack 0 []", "2:1 depth 0 stack 1 []",
		"1:6 depth 1 stack 1 []", "1:21 depth 1 stack 0 [n]", "1:16 depth 1 stack 1 [n]", "1:11 depth 1 stack 2 [n]",
		"1:22 depth 1 stack 0 [n]", "1:23 depth 1 stack 1 [n]", "1:24 depth 1 stack 2 [n]",
	}
	if !slices.Equal(stops, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(stops, "\n"), strings.Join(want, "\n"))
	}
}

func TestLongBacktracesAreCut(t *testing.T) {
	const recursion = "f = (n =, if == n 0 (panic 0) (pop %s - n 1))\ng = (pop f)\nf %d"
	for program, want := range map[string]string{
		fmt.Sprintf(recursion, "f", 50):        `1:36 in "f", called here 50 times`,
		fmt.Sprintf(recursion, "g", 50):        " 90 more calls",
		fmt.Sprintf(recursion, "f", 1_000_000): `in "f", called here at least `,
	} {
		_, err := enter(t, openSession(t), program)
		if got := describe(err); !strings.Contains(got, want) || !strings.HasSuffix(got, "3:1 in \"f\", called here\n") || strings.Count(got, "\n") > 13 {
			t.Errorf("%s: got\n%swant a short chain with %q", program, got, want)
		}
	}
}

func TestEntriesCompleteEarlierNames(t *testing.T) {
	entries := langtest.Typed(`lowest = 1, low = (n =, n), lowest = 2`, `#(loud = "testdata/modules/loud")`)
	session := langtest.Converse(t, Language{}, sdk.Program{}, entries, "loud starts ")
	langtest.WantCompletions(t, session, "print low", "low", "lower", "lowest")
	langtest.WantCompletions(t, session, "f = (loud_one =,\n[lou", "loud.value", "loud_one")
}

func TestHotCodeSeesANameThatIsBoundAgain(t *testing.T) {
	session := openSession(t)
	for _, step := range []struct{ entry, want string }{
		{"total = (reduce range 0 100 0 (pop, + step)), step = 1, print total", "100\n"},
		{"step = 2, print total, step = (3), print total", "200\n300\n"},
	} {
		if got, err := enter(t, session, step.entry); got != step.want {
			t.Errorf("%s: got %q (%v), want %q", step.entry, got, err, step.want)
		}
	}
}
