package opt

import (
	"regexp"
	"slices"
	"testing"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/testkit/irtest"
)

// expectPromotion matches the fast and the slow copy, each as one line, against a pattern.
func expectPromotion(t *testing.T, p *ir.Program, fast, slow string) {
	t.Helper()
	promoteCells(p)
	if err := p.Verify(false); err != nil {
		t.Fatal(err)
	}
	for isSlow, want := range map[bool]string{false: fast, true: slow} {
		part := *p
		part.Blocks = slices.DeleteFunc(slices.Clone(p.Blocks), func(b *ir.Block) bool { return (b.Heat == ir.SlowCopy) != isSlow })
		if got := irtest.OneLine(part.String()); !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("\ngot  %s\nwant %s", got, want)
		}
	}
}

func withArrays(start, end int64, text string) *ir.Program {
	p := irtest.Parse(text)
	p.Arrays = ir.Range{Start: start, End: end}
	return p
}

func TestPromotionNeedsNoGuardWithoutComputedAddresses(t *testing.T) {
	p := irtest.Parse("tick; c1 = c1 + 1; other[c1] = 1; jump b0")
	p.Memories[ir.CellMemory].Initial = []int64{0, 7}
	expectPromotion(t, p, `^b0: v1 = 7; jump b1 \| b1: tick; v1 = v1 \+ 1; other\[v1\] = 1; jump b1$`, `^$`)
}

func TestPromotionLeavesCodeWithoutLoops(t *testing.T) {
	expectPromotion(t, irtest.Parse("c0 = c0 + 1; halt"), `^b0: c0 = c0 \+ 1; halt$`, `^$`)
}

func TestPromotionGuardsBothEndsOfTheArrays(t *testing.T) {
	expectPromotion(t, withArrays(2, 8, "tick; c0 = c0 + c4; c9 = m[c0]; print(c9); jump b0"),
		`v0 = v0 \+ c4; if v0 < 1 .* if v0 >= 9 .* v9 = m\[v0\]`,
		`c0 = v0; c9 = v9; switch resume .* c9 = m\[c0\]`)
}

func TestSlowCopyTakesOverTheTemporaries(t *testing.T) {
	expectPromotion(t, withArrays(1, 100, "tick; t0 = read(); c0 = c0 + 1; m[c0] = 1; print(t0); jump b0"),
		`carrier = read\(\)`, `m\[c0\] = 1; print\(carrier\)`)
}

func TestCallerFollowsItsCalleeIntoTheSlowCopy(t *testing.T) {
	expectPromotion(t, withArrays(1, 100, "tick; call b1 then b2 | c0 = c0 + 1; m[c0] = 1; return | print(c0); jump b0"),
		`if resume != 0 .* print\(v0\)`, `print\(c0\)`)
}

func TestFastCopyTakesASparseMemoryForZero(t *testing.T) {
	p := withArrays(1, 100, "tick; c0 = read(); t0 = other[c0]; print(t0); x = read(); other[c0] = x; m[c0] = x; jump b0")
	p.Memories[1].Sparse = &ir.Sparse{}
	expectPromotion(t, p, `print\(0\).* if x != 0 `, `other\[c0\] = x`)
}

func TestConstantGlobalsAreAssignedOnlyAtTheEntry(t *testing.T) {
	p := irtest.Parse("x = 8; y = 8; jump b1 | y = y / x; halt")
	propagateGlobals(p)
	if got := irtest.OneLine(p.String()); got != "b0: x = 8; y = 8; jump b1 | b1: y = y / 8; halt" {
		t.Errorf("got %s", got)
	}
}
