package ssa

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/testkit/irtest"
)

// That no pass changes what a program does is the business of package engine's property test. These tests
// show that each pass does what it is for, and holds back where it must.

// function returns a program without calls in SSA form.
func function(text string) *Function {
	p := irtest.Parse(text)
	loops := flow.EstimateDepths(p)
	loops.IsHeader[0] = true // Otherwise a program without a loop would count as cold.
	f := Extract(p, loops).Functions[0]
	for _, pass := range beforeSSA {
		pass.run(f)
	}
	construct(f)
	return f
}

// counting returns a loop in which i goes from 0 below n. The variables a, b and n are not known.
func counting(body, after string) string {
	return "i = 0; jump b1 | if i < n then b2 else b3 | tick; " + body + "; i = i + 1; jump b1 | " + after + "; halt"
}

// place is a part of a function.
type place int

const (
	outside place = iota // of all loops
	inLoop
	inSlowLoop
)

var temporary = regexp.MustCompile(`\bt\d+`)

// codeIn lists the instructions and the branches in a place, with "t" for every temporary.
func codeIn(f *Function, where place) string {
	var lines []string
	for _, block := range f.Blocks {
		at := outside
		if block.Loop != nil && block.Loop.header.IsRare {
			at = inSlowLoop
		} else if block.Loop != nil {
			at = inLoop
		}
		if at != where {
			continue
		}
		for _, in := range block.Instrs {
			if in.Op != ir.Move && in.Op != ir.Tick {
				lines = append(lines, strings.TrimPrefix(temporary.ReplaceAllString(f.Program.InstrText(&in), "t"), "t = "))
			}
		}
		if block.Exit.IsChoice() {
			test, _, _ := strings.Cut(f.Program.ExitText(&block.Exit, block.targetName), " then")
			lines = append(lines, temporary.ReplaceAllString(test, "t"))
		}
	}
	return strings.Join(lines, "; ")
}

// example is a program, and the code that a pass should leave in some places.
type example struct {
	name, text string
	want       code
}

type code map[place]string

func expect(t *testing.T, run func(*Function), examples []example) {
	t.Helper()
	for _, e := range examples {
		f := function(e.text)
		run(f)
		if err := f.verify(); err != nil {
			t.Errorf("%s: %v", e.name, err)
		}
		for where, want := range e.want {
			if got := codeIn(f, where); got != want {
				t.Errorf("%s, place %d:\ngot  %s\nwant %s", e.name, where, got, want)
			}
		}
	}
}

func TestConstructionMergesOnlyWhatDiffers(t *testing.T) {
	f := function(counting("print(a)", "print(i)"))
	if phis := f.Loops[0].header.Phis; len(phis) != 1 || !slices.Contains(phis[0].Args, f.Program.Const(0)) {
		t.Errorf("want one phi, for i, in\n%v", f)
	}
}

func TestValueNumbering(t *testing.T) {
	expect(t, numberValues, []example{
		{"a sum and its trap, with the operands swapped", "x = a + b; trap if x == 0; y = b + a; trap if y == 0; print(y); halt",
			code{outside: "t + t; trap fault if t == 0; print(t)"}},
		{"constants that cancel", "x = a + 5; y = x + -2; x = y - a; print(x); halt", code{outside: "print(3)"}},
		{"a test that a branch has settled", "if a < b then b1 else b3 | if b > a then b3 else b2 | print(1); halt | halt", code{outside: "if t < t"}},
		{"no reuse between arms", "if a < b then b1 else b2 | x = a * b; print(x); halt | x = a * b; print(x); halt",
			code{outside: "if t < t; t * t; print(t); t * t; print(t)"}},
		{"counters in step", "i = 0; j = 4; jump b1 | tick; x = j - i; print(x); i = i + 1; j = j + 1; jump b1", code{inLoop: "print(4)"}},
	})
}

func TestStoreForwarding(t *testing.T) {
	expect(t, numberValues, []example{
		{"past another offset and another memory", "m[a] = 1; m[a+1] = 2; other[b] = 3; x = m[a]; print(x); halt",
			code{outside: "m[t] = 1; m[t+1] = 2; other[t] = 3; print(1)"}},
		{"reduced to the tape's type", "tape[p] = 257; x = tape[p]; print(x); halt", code{outside: "tape[t] = 257; print(1)"}},
		{"not past another base", "m[a] = 1; m[b] = 2; x = m[a]; print(x); halt", code{outside: "m[t] = 1; m[t] = 2; m[t]; print(t)"}},
		{"not past a service that writes", "m[a] = 1; scribble(); x = m[a]; print(x); halt", code{outside: "m[t] = 1; scribble(); m[t]; print(t)"}},
		{"not into a loop that stores", "m[a] = 1; jump b1 | tick; x = m[a]; print(x); m[a] = 2; jump b1", code{inLoop: "m[t]; print(t); m[t] = 2"}},
	})
}

func TestRangeFolding(t *testing.T) {
	expect(t, foldRanges, []example{
		{"a reduction and a bounds check", "trap if a >=u 9; x = a + 1; x = i32(x); m[x] = 1; halt",
			code{outside: "trap fault if t >=u 9; t + 1; unchecked m[t] = 1"}},
		{"not one beyond the reserved addresses", "trap if a >=u 10; m[a+1] = 1; halt", code{outside: "trap fault if t >=u 10; m[t+1] = 1"}},
		{"a branch", "x = a & 7; if x > 7 then b1 else b2 | print(1); halt | print(2); halt", code{outside: "print(2)"}},
		{"a counter is not negative", counting("trap if i < 0", "print(0)"), code{inLoop: "if t < t; t + 1"}},
		{"not a sum that may overflow", "trap if a < 0; x = a + 1; trap if x < 0; halt", code{outside: "trap fault if t < 0; t + 1; trap fault if t < 0"}},
		{"a remainder spelt out", "x = a / 7; x = x * 7; x = a - x; print(x); halt", code{outside: "t % 7; print(t)"}},
	})
}

func TestInvariantMotion(t *testing.T) {
	expect(t, hoistInvariants, []example{
		{"a load and its product", counting("x = m[a]; x = x * 8; other[i] = x", "print(0)"),
			code{outside: "m[t]; t * 8; print(0)", inLoop: "if t < t; other[t] = t; t + 1"}},
		{"not a load that a store may hit", counting("x = m[a]; m[i] = x", "print(0)"), code{outside: "print(0)"}},
		{"not a load that a service may change", counting("x = m[a]; scribble(x)", "print(0)"), code{outside: "print(0)"}},
		{"not a trap", counting("trap if a == 0", "print(0)"), code{outside: "print(0)"}},
	})
}

func TestCheckHoisting(t *testing.T) {
	const span = "if t < 1152921504606846976; if t > -1152921504606846976; if t <u 4294967296"
	expect(t, hoistChecks, []example{
		{"a bounds check", counting("m[i] = 0", "print(0)"), code{
			outside:    "t + -1; extent of m; " + span + "; if t <u t; print(0)",
			inLoop:     "if t < t; unchecked m[t] = 0; t + 1",
			inSlowLoop: "if t < t; m[t] = 0; t + 1",
		}},
		{"an invariant trap", counting("trap if a == 0", "print(0)"),
			code{outside: "if t != 0; print(0)", inLoop: "if t < t; t + 1", inSlowLoop: "if t < t; trap fault if t == 0; t + 1"}},
		{"a trap on the counter", counting("trap if i >=u a", "print(0)"), code{inLoop: "if t < t; t + 1"}},
		{"not an address that is not linear", counting("x = i * i; m[x] = 0", "print(0)"), code{inLoop: "if t < t; t * t; m[t] = 0; t + 1", inSlowLoop: ""}},
		{"not without an end", "tick; m[i] = 0; i = i + 1; jump b0", code{inLoop: "m[t] = 0; t + 1", inSlowLoop: ""}},
	})
}

func TestDivision(t *testing.T) {
	expect(t, reduceDivisions, []example{
		{"natural, by a power of two", "trap if a < 0; x = a / 8; print(x); x = a % 8; print(x); halt",
			code{outside: "trap fault if t < 0; t >> 3; print(t); t & 7; print(t)"}},
		{"one reciprocal for quotient and remainder", "a = a & 65535; x = a / 10; print(x); x = a % 10; print(x); halt",
			code{outside: "t & 65535; t * 3435973837; t >> 35; print(t); t * 10; t - t; print(t)"}},
		{"with sign", "a = i32(a); x = a / 10; print(x); halt", code{outside: "i32(t); t * 3435973837; t >> 35; t >> 63; t - t; print(t)"}},
		{"by something positive", "trap if b < 1; x = a / b; print(x); halt", code{outside: "trap fault if t < 1; t /+ t; print(t)"}},
		{"not what may be anything", "x = a / 8; x = x / b; print(x); halt", code{outside: "t / 8; t / t; print(t)"}},
	})
}

func TestNarrowing(t *testing.T) {
	const hash = "x = 1; jump b1 | tick; x = x * 31; x = i32(x); "
	expect(t, narrow, []example{
		{"a reduction leaves the loop", hash + "if x > 5 then b1 else b2 | print(x); halt",
			code{inLoop: "t * 31; if t > 5 as i32", outside: "i32(t); print(t)"}},
		{"not one that every turn needs", hash + "print(x); jump b1", code{inLoop: "t * 31; i32(t); print(t)"}},
		{"no narrow test against a wide value", hash + "if x > a then b1 else b2 | halt", code{inLoop: "t * 31; i32(t); if t > t"}},
	})
}

func TestTapePromotion(t *testing.T) {
	const turn = "tick; x = tape[p]; x = x + -1; tape[p] = x; "
	const test = "x = tape[p]; if x != 0 then b0 else b1 | halt"
	expect(t, func(*Function) {}, []example{
		{"while the pointer stands still", turn + test, code{inLoop: "t + -1; u8(t); if t != 0", outside: "tape[t]; tape[t] = t"}},
		{"not if it moves", turn + "p = p + 1; " + test, code{outside: ""}},
		{"not beside another base", turn + "tape[a] = 0; " + test, code{outside: ""}},
	})
}

func TestCombiningMakesAnOffset(t *testing.T) {
	expect(t, combine, []example{{"of the tape", "x = a + 100; tape[x] = 1; halt", code{outside: "tape[t+100] = 1"}}})
}

func TestSinking(t *testing.T) {
	expect(t, sink, []example{
		{"a product leaves, and the step goes last", "tick; j = i; i = i + 1; x = j * 8; m[j] = 0; if i < n then b0 else b1 | print(x); halt",
			code{inLoop: "m[t] = 0; t + 1; if t < t", outside: "t * 8; print(t)"}},
	})
}
