package intj

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/contract"
	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/sdk"
)

// generator writes programs that mostly run, and that bind few names in many places.
type generator struct{ langtest.Random }

func (g generator) pick(choices ...string) string { return langtest.Pick(g.Random, choices...) }

func (g generator) expression(depth int) string {
	if depth == 0 || g.IntN(5) == 0 {
		return g.pick("a", "b", "c", "a", "b", "c", "0", "1", "2", "-3.5", "7", "NaN")
	}
	part := func() string { return g.expression(depth - 1) }
	switch g.IntN(9) {
	case 0, 1:
		return g.pick("+", "-", "*", "/", "%", "max") + " " + part() + " " + part()
	case 2, 3:
		test := g.pick("<", "<=", ">", ">=", "==", "!=") + " " + g.expression(g.IntN(2)) + " " + g.expression(0)
		return "if " + test + " (" + g.body(depth-1) + ") (" + g.body(depth-1) + ")"
	case 4:
		return "len [" + g.body(depth-1) + ", when " + g.pick("a", "null", "get [(null)] 0", "not b") + " (" + part() + ")]"
	case 5:
		return "invoke (" + g.body(depth-1) + ")"
	case 6:
		return "reduce [1, 2] 0 (a =, + " + part() + ")"
	case 7:
		return "with_break (stop =, " + part() + ", stop)"
	}
	return g.pick("+ dup ", "- swap 1 ", "pop 1 ") + part()
}

func (g generator) body(depth int) (text string) {
	for _, i := range g.Perm(3)[:g.IntN(4)*g.IntN(2)] {
		bound := g.expression(depth)
		if g.IntN(3) == 0 {
			bound = "(" + g.pick("", "", "swap, ") + bound + ")"
		}
		text += "abc"[i:i+1] + " = " + bound + ", "
	}
	return text + g.expression(depth)
}

// TestModesAgree checks the jumps, and the fast paths of the debugger, against code that has neither.
func TestModesAgree(t *testing.T) {
	g, finished := generator{langtest.NewRandom(4)}, 0
	const programs = 1500
	for range programs {
		program := "a = 1, b = 2, c = 3, 8 9\n" + g.pick("invoke (%)", "[%]", "invoke (a =, %) 5")
		program = strings.Replace(program, "%", g.body(3), 1)
		outcome := func(mode compile.Mode) (string, sdk.Kind) {
			var output strings.Builder
			printing := source(program)
			printing.Options = map[string]sdk.Value{printStackOption: sdk.Bool(true)}
			err := runInMode(t, mode, printing, sdk.Env{Output: &output, Limits: sdk.Limits{MaxSteps: 2000}})
			if failure, ok := err.(*sdk.Error); ok {
				return failure.Diagnostics[0].String(), failure.Kind
			}
			return output.String(), sdk.Exited
		}
		want, kind := outcome(compile.Plain)
		if kind == sdk.LimitReached {
			continue
		}
		for _, mode := range []string{"optimised", "stepping"} {
			if got, _ := outcome(modes[mode]); got != want {
				t.Fatalf("%s\n%s: %s\nplain: %s", program, mode, got, want)
			}
		}
		if seed := uint64(len(program)); seed%5 == 0 {
			checkSkipping(t, source(program), "", seed)
		}
		if kind == sdk.Exited {
			finished++
		}
	}
	if finished < programs/2 {
		t.Errorf("only %d of %d programs ran to their end", finished, programs)
	}
}

func checkSkipping(t *testing.T, program sdk.Program, input string, seed uint64) {
	t.Helper()
	traceable, err := Language{}.Prepare(t.Context(), program, sdk.Env{})
	if err != nil {
		return // Other tests hold that it fails in every mode.
	}
	if err := contract.SameWhenSkipped(t.Context(), traceable, input, seed); err != nil {
		t.Fatalf("%s\n%v", program.Source.Text, err)
	}
}
