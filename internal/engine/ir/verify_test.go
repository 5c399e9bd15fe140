package ir_test

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/testkit/irtest"
)

const sound = "t0 = read(); c0 = m[t0]; x = t0 >> 1; jump b1 | tick; t1 = tape[x]; trap if t1 < 0; if t1 != 0 then b1 else b2 | halt"

func TestVerifyRejectsEachBrokenRule(t *testing.T) {
	if err := irtest.Parse(sound).Verify(false); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		want   string
		damage func(p *ir.Program)
	}{
		{"b2 lies at index 0", func(p *ir.Program) { p.Blocks[0].ID = 2 }},
		{"leads out of the program", func(p *ir.Program) { p.Blocks = p.Blocks[:2] }},
		{"leads out of the program", func(p *ir.Program) { p.Blocks[0].Exit.To = &ir.Block{ID: 1} }},
		{"leads out of the program", func(p *ir.Program) { p.Blocks[1].Exit.Next = nil }},
		{"cases are out of order", func(p *ir.Program) {
			same := ir.Case{Value: 1, To: p.Blocks[1]}
			p.Blocks[0].Exit = ir.Exit{Kind: ir.Switch, Cases: []ir.Case{same, same}, Next: p.Blocks[2]}
		}},
		{"of kind 1 does not exist", func(p *ir.Program) { p.Constants = nil }},
		{"of kind 2 does not exist", func(p *ir.Program) { p.Variables = nil }},
		{"of kind 3 does not exist", func(p *ir.Program) { p.Cells = 0 }},
		{"of kind 4 does not exist", func(p *ir.Program) { p.Temps = 1 }},
		{"assigns no register", func(p *ir.Program) { p.Blocks[0].Instrs[1].Dst = ir.None }},
		{"assigns no register", func(p *ir.Program) { p.Blocks[0].Instrs[1].Dst = p.Const(1) }},
		{"memory does not exist", func(p *ir.Program) { p.Memories = nil }},
		{"there is no tape", func(p *ir.Program) { p.Tape = nil }},
		{"fault does not exist", func(p *ir.Program) { p.Faults = nil }},
		{"service does not exist", func(p *ir.Program) { p.Services = nil }},
		{"B is no constant", func(p *ir.Program) { p.Blocks[0].Instrs[2].B = ir.TempAt(0) }},
	} {
		p := irtest.Parse(sound)
		c.damage(p)
		for _, isAllocated := range []bool{false, true} {
			if err := p.Verify(isAllocated); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		}
	}
}

func TestVerifyKeepsTemporariesLocalUntilAllocation(t *testing.T) {
	for text, want := range map[string]string{
		"t0 = 1; t0 = 2; halt":                   "assigned twice",
		"t0 = 1; jump b1 | t0 = 2; halt":         "assigned twice",
		"t0 = t0 + 1; halt":                      "read before",
		"t0 = 1; jump b1 | print(t0); halt":      "read before",
		"tick; if t0 < 0 then b0 else b1 | halt": "read before",
	} {
		p := irtest.Parse(text)
		if err := p.Verify(false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
		if err := p.Verify(true); err != nil {
			t.Errorf("%s: got %v after allocation", text, err)
		}
	}
}

func TestVerifyWantsATickOnEveryCycle(t *testing.T) {
	for _, text := range []string{
		"tick; jump b1 | jump b1",
		"if x < 0 then b1 else b2 | tick; jump b0 | jump b0",
		"call b0 then b1 | tick; return",
	} {
		if err := irtest.Parse(text).Verify(false); err == nil || !strings.Contains(err.Error(), "passes no tick") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
