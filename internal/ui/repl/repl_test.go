package repl

import (
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

// stackWith returns the view of values that are given from the bottom up.
func stackWith(values ...string) sdk.View {
	stack := sdk.View{Shape: sdk.ShapeStack, Omitted: int64(max(len(values)-sdk.MaxSlots, 0))}
	for i := int64(len(values)) - 1; i >= stack.Omitted; i-- {
		stack.Slots = append(stack.Slots, sdk.Slot{Index: i, Value: values[i]})
	}
	return stack
}

func TestEchoShowsWhatIsNew(t *testing.T) {
	for _, test := range []struct{ before, after, want string }{
		{"", "6", "  0 | 6"},
		{"6", "6 6", "  1 | 6"},
		{"5 6 7", "5 42", "  1 | 42"},
		{"1 2 3", "1 3 2", "  2 | 2\n  1 | 3"},
		{"1 2 3", "9 2 3", "  2 | 3\n  1 | 2\n  0 | 9"},
		{"1 2", "1 2", ""},
		{"1 2 3", "1 2", "  2 values are left on the stack"},
		{"1 2", "1", "  1 value is left on the stack"},
		{"1", "", "  the stack is now empty"},
	} {
		if got := describeChange(stackWith(strings.Fields(test.before)...), stackWith(strings.Fields(test.after)...)); got != test.want {
			t.Errorf("from %q to %q gives %q, want %q", test.before, test.after, got, test.want)
		}
	}
}

func TestEchoOfADeepStack(t *testing.T) {
	var values []string
	for i := range 1000 {
		values = append(values, strconv.Itoa(i))
	}
	if got := describeChange(stackWith(values[:5]...), stackWith(values...)); !strings.HasPrefix(got, "  999 | 999\n") || !strings.HasSuffix(got, "  990 | 990\n  and 985 more") {
		t.Errorf("got %q", got)
	}
	if got := describeChange(stackWith(values...), stackWith(values[:500]...)); got != "  500 values are left on the stack" {
		t.Errorf("got %q", got)
	}
}

func TestLoadSplitsLikeAShell(t *testing.T) {
	testbed.Enter(t)
	testbed.Write(t, "it's a file", "")
	home, _ := os.UserHomeDir()
	for argument, want := range map[string][]string{
		`a.just 1  -2`:       {"a.just", "1", "-2"},
		`"a b" 'c "d"' "" ~`: {"a b", `c "d"`, "", "~"},
		`it's a file`:        {"it's a file"},
		`~/a 1`:              {home + "/a", "1"},
	} {
		if path, args, err := parseLoad(argument); err != nil || !slices.Equal(append([]string{path}, args...), want) {
			t.Errorf("%s gives %q, %q, %v", argument, path, args, err)
		}
	}
	_, _, err := parseLoad(`a "b`)
	testbed.WantFailure(t, err, sdk.UsageError, "inside quotes")
}

func TestCommandsAndPathsComplete(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("its file names hold no quotes")
	}
	testbed.Enter(t)
	for _, path := range []string{"lib/a.just", "my files/b \"1\".just", os.Getenv("HOME") + "/own.just"} {
		testbed.Write(t, path, "")
	}
	for line, want := range map[string]string{
		`:s`:                   `:state `,
		`:load l`:              `:load lib/`,
		`:l  lib/`:             `:l  lib/a.just `,
		`:load lib/a.just 1 l`: `:load lib/a.just 1 lib/`,
		`:load m`:              `:load "my files/`,
		`:load "my files/`:     `:load "my files/b \"1\".just" `,
		`:load my\ f`:          `:load "my files/`,
		`:load ~/o`:            `:load ~/own.just `,
	} {
		typed, candidates := completeCommand(t.Context(), line)
		if len(candidates) != 1 || strings.TrimSuffix(line, typed)+candidates[0].Text != want {
			t.Errorf("%s gives %q for %q, want %s", line, candidates, typed, want)
		}
	}
	if _, candidates := completeCommand(t.Context(), ":state l"); candidates != nil {
		t.Errorf("got %q", candidates)
	}
}
