package intj_test

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/esorun/esorun/sdk"
)

// endless is an input of one line that never ends.
type endless struct{}

func (endless) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

const doubled = "tree = (times 60 (a =, [a, a]) 1)\n" // small in memory, and huge to walk

func TestMemoryLimit(t *testing.T) {
	env := sdk.Env{Input: endless{}, Limits: sdk.Limits{MaxMemory: 2 << 20}}
	for _, text := range []string{
		`while (true) (+ dup) "x"`,
		`while (true) (+ dup) [1]`,
		`while (true) (+ "x") ""`,
		`while (true) (a =, + a [1]) []`,
		`while (true) (a =, + a [range 0 1000]) range 0 100`,
		`while (true) (1)`,
		`while (true) (a =, [a]) 1`,
		`while (true) (a =, (a)) 1`,
		`while (true) (o =, set o to_string len o 1) {}`,
		`a = [], while (true) (push_array_front 1 a)`,
		`while (true) (+ 1 symbol_to_int to_symbol to_string) 0`,
		`f = (pop f), f`,
		`f = (try (f) (pop)), f`,
		`range 0 1e12`,
		`try (range 0 Infinity) (pop)`,
		doubled + `to_json tree`,
		`join times 16 (+ dup) "x" range 0 1000`,
		`split times 18 (+ dup) "x" ""`,
		`s = times 12 (+ dup) "$0", replace s ".+" s`,
		`from_json + "[" times 17 (+ dup) "[],"`,
		`read_all`,
		`readline`,
		`each_json (pop)`,
		`pad_left "" 1e15`,
		`a = range 0 1000, flatten map a (pop, a)`,
		`a = range 0 30000, zip a a`,
		`group_by range 0 30000 (+ 1)`,
		`format times 10 (+ dup) "{}" [times 1024 (dup) times 12 (+ dup) "x"]`,
		`while (true) (from_json times 9 (+ dup) "9")`,
		"[" + strings.Repeat("[],", 100_000) + "]",
		strings.Repeat("1 pop ", 100_000),
	} {
		wantFailure(t, programOf(text, nil), env, sdk.LimitReached, "--max-memory")
	}
}

// TestGarbageIsNotCounted runs its programs side by side, since each must be judged by its own data.
func TestGarbageIsNotCounted(t *testing.T) {
	for name, text := range map[string]string{
		"garbage":         `times 50000 (pop [to_json {k: range 0 9}])`,
		"tail calls":      `f = (n =, m = - n 1, when (> n 0) (invoke (if true (f m) 0))), f 100000`,
		"sharing":         `s = times 17 (+ dup) "x", kept = map range 0 2000 (pop, [s]), times 30 (pop + s s)`,
		"cycles":          `times 30000 (a = [], push_array_back a a)`,
		"parts":           `kept = map range 0 50 (pop, slice times 17 (+ dup) "x" 0 1)`,
		"dropped items":   `times 200 (a =, + slice a 0 -1 [range 0 10000]) range 0 1000`,
		"dropped members": `times 200 (o =, remove set o "k" range 0 10000 "k") {each range 0 1000 (to_string dup)}`,
		"older versions":  `kept = set set range 0 100 0 1 1 1, times 200 (a =, set a 0 [each range 0 3000 ()]) kept, pop get kept 0`,
		"dropped text":    `kept = map range 0 50 (pop, times 60 (s =, slice s 0 floor * len s 0.9) times 17 (+ dup) "x")`,
		"versions":        `kept = [times 1000 (dup + swap [1]) range 0 5000], texts = [times 1000 (dup + swap "x") times 15 (+ dup) "x"]`,
		"a deep past":     `f = (n =, when > n 0 (f - n 1, pop 0)), f 7000, times 9 (pop range 0 30000), pop range 0 55000`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			wantOutput(t, programOf(text+"\nprint 1", nil), sdk.Env{Limits: sdk.Limits{MaxMemory: 1 << 20}}, "1\n")
		})
	}
}

var spinners = []string{
	`f = (f), f`,
	`while (true) ()`,
	`f = (try (times Infinity ()) (pop, f)), f`,
	doubled + `== tree tree`,
	doubled + `< tree tree`,
	doubled + `contains [tree] tree`,
	doubled + `sort_by [1, 2] (pop, tree)`,
	doubled + `unique [tree]`,
	`find_all times 20 (+ dup) "a" "a*b|a"`,
}

func TestStepLimit(t *testing.T) {
	env := sdk.Env{Input: endless{}, Limits: sdk.Limits{MaxSteps: 50_000}}
	for _, text := range append([]string{`range 0 1e12`, `sort reverse range 0 20000`, `read_all`, `each_json (pop)`, doubled + `print tree`}, spinners...) {
		wantFailure(t, programOf(text, nil), env, sdk.LimitReached, "--max-steps")
	}
	const tenCalls = "f = (n =, when > n 1 (f - n 1)), print f 10 [1, 2]"
	wantOutput(t, programOf(tenCalls, nil), sdk.Env{Limits: sdk.Limits{MaxSteps: 12}}, "[1,2]\n")
	wantFailure(t, programOf(tenCalls, nil), sdk.Env{Limits: sdk.Limits{MaxSteps: 11}}, sdk.LimitReached, "--max-steps")
}

func TestOutputLimit(t *testing.T) {
	output, err := run(t.Context(), programOf(doubled+"try (print tree) (pop)", nil), sdk.Env{Limits: sdk.Limits{MaxOutput: 64}})
	if want := strings.Repeat("[", 60) + "1,1]"; output != want || err == nil || err.Kind != sdk.LimitReached {
		t.Errorf("got %q and %v, want %q and a limit", output, err, want)
	}
}

// TestInterrupt stops each program when its output arrives, so it also shows that output is flushed while a
// program spins or waits.
func TestInterrupt(t *testing.T) {
	silent, hangUp := io.Pipe()
	defer hangUp.Close()
	for _, text := range append([]string{`try (readline) (pop)`, `each_json (pop)`}, spinners...) {
		ctx, cancel := context.WithCancel(t.Context())
		output := writerFunc(func(p []byte) (int, error) {
			cancel()
			return len(p), nil
		})
		_, err := run(ctx, programOf("print 1\n"+text, nil), sdk.Env{Input: silent, Output: output})
		if err == nil || err.Kind != sdk.Stopped || err.Diagnostics[0].Position.Line == 0 {
			t.Errorf("%s: got %v, want it stopped at a position", text, err)
		}
		if _, err := run(ctx, programOf(text+" ]", nil), sdk.Env{}); err == nil || err.Kind != sdk.Stopped {
			t.Errorf("%s: got %v, want it stopped before the parser meets its mistake", text, err)
		}
	}
}

func nested(opener, core, closer string, depth int) string {
	return strings.Repeat(opener, depth) + core + strings.Repeat(closer, depth)
}

func TestDeepNesting(t *testing.T) {
	deep := nested("[", "1", "]", sdk.MaxNesting-1)
	for _, text := range []string{
		"print " + deep,
		"print invoke (" + deep + ")",
		"x = 1, print " + nested("[", "x", "]", sdk.MaxNesting-1),
		"a = " + deep + "\nb = from_json to_json a\nwhen and == a b <= a b (print b)",
	} {
		wantOutput(t, programOf(text, nil), sdk.Env{}, deep+"\n")
	}
	wantOutput(t, programOf("print "+nested("when true (", "1", ")", sdk.MaxNesting), nil), sdk.Env{}, "1\n")

	for _, text := range []string{
		nested("[", "", "]", sdk.MaxNesting+1),
		nested("{a:", "1", "}", sdk.MaxNesting+1),
		nested("(", "[]", ")", sdk.MaxNesting),
		`try (from_json times 17 (+ dup) "[") (pop)`,
		`print times 100001 (a =, [a]) 1`,
	} {
		wantFailure(t, programOf(text, nil), sdk.Env{}, sdk.LimitReached, "nesting limit")
	}
}
