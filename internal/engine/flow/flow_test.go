package flow

import (
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/testkit/irtest"
)

func TestDropUnreachableLeavesDepthFirstOrder(t *testing.T) {
	p := irtest.Parse("if x < 0 then b3 else b2 | print(1); jump b2 | print(2); halt | print(3); jump b2")
	DropUnreachable(p)
	if got, want := irtest.OneLine(p.String()), "b0: if x < 0 then b1 else b2 | b1: print(3); jump b2 | b2: print(2); halt"; got != want {
		t.Errorf("\ngot  %s\nwant %s", got, want)
	}
}

func TestEachEdgeIsCounted(t *testing.T) {
	p := irtest.Parse("if x < 0 then b1 else b1 | jump b0")
	if got := CountEntries(p); !slices.Equal(got, []int32{2, 2}) {
		t.Errorf("got the entries %v", got)
	}
	first, second, predecessors := p.Blocks[0], p.Blocks[1], FindPredecessors(p)
	if !slices.Equal(predecessors.Of(first), []*ir.Block{second}) || !slices.Equal(predecessors.Of(second), []*ir.Block{first, first}) {
		t.Errorf("got the predecessors %v and %v", predecessors.Of(first), predecessors.Of(second))
	}
}

func TestDepthCountsLoopsAndTheCallsInThem(t *testing.T) {
	for text, want := range map[string][]int32{
		"jump b1 | jump b2 | if x < 0 then b2 else b3 | if x < 1 then b1 else b4 | halt": {0, 1, 2, 1, 0},
		"jump b1 | call b2 then b1 | jump b3 | if x < 0 then b3 else b4 | return":        {0, 1, 1, 2, 1},
		"call b1 then b2 | call b1 then b3 | halt | return":                              {0, 1, 0, 0},
	} {
		p := irtest.Parse(text)
		EstimateDepths(p)
		var got []int32
		for _, block := range p.Blocks {
			got = append(got, block.Depth)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestHottestPutsALoopFirst(t *testing.T) {
	p := irtest.Parse("x = x + x; jump b1 | print(c1); jump b1")
	EstimateDepths(p)
	want := []Usage{{Register: ir.CellAt(1), Weight: 8, IsInLoop: true}, {Register: irtest.Operand(p, "x"), Weight: 3}}
	if got := Hottest(p); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLiveness(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"an assignment ends it", "x = 1; jump b1 | print(x); print(y); halt", "y|x y"},
		{"it goes round a loop", "print(x); jump b1 | y = 1; jump b0", "x|x"},
		{"it passes through a callee", "call b1 then b2 | y = 1; return | print(x); print(y); halt", "x|x|x y"},
		{"a return leads to every call", "call b3 then b1 | x = 1; call b3 then b2 | print(x); halt | return", "x||x|x"},
		{"a load may read any cell", "x = m[0]; jump b1 | x = other[0]; halt", "c0|"},
	} {
		p := irtest.Parse(c.text)
		l := FindLiveness(p, []ir.Operand{irtest.Operand(p, "x"), irtest.Operand(p, "y"), irtest.Operand(p, "c0")})
		var blocks []string
		for _, live := range l.In {
			var names []string
			for bit := range live.Members() {
				names = append(names, p.OperandText(l.Tracked[bit]))
			}
			blocks = append(blocks, strings.Join(names, " "))
		}
		if got := strings.Join(blocks, "|"); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
