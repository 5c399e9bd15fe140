package ssa

import (
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/testkit/irtest"
)

func TestVerifyRejectsEachBrokenRule(t *testing.T) {
	// The body is "tick; x = i * i; print(x); i = i + 1".
	var f *Function
	var header, body, after *Block
	for _, c := range []struct {
		want   string
		damage func()
	}{
		{"lies at index", func() { body.ID++ }},
		{"assigned twice", func() { body.Instrs = append(body.Instrs, body.Instrs[1]) }},
		{"its successor", func() { body.Preds = nil }},
		{"its predecessor", func() { header.Preds = append(header.Preds, after) }},
		{"is critical", func() { after.Preds = append(after.Preds, body) }},
		{"lies on the boundary", func() { f.Blocks[0].Instrs = body.Instrs[:1] }},
		{"another number of edges", func() { header.Exit.Kind = ir.Jump }},
		{"another number of arguments", func() { header.Phis[0].Args = header.Phis[0].Args[:1] }},
		{"n is used by more than a copy", func() { header.Exit.B = irtest.Operand(f.Program, "n") }},
		{"c0 is used by more than a copy", func() { body.Instrs[1].A = irtest.Operand(f.Program, "c0") }},
		{"does not dominate", func() { slices.Reverse(body.Instrs) }},
		{"does not dominate", func() { body.Instrs[1].A = f.newTemp() }},
		{"does not dominate", func() { after.Instrs[0].A = body.Instrs[1].Dst }},
		{"does not dominate", func() { header.Phis[0].Args[header.PredIndex(f.Loops[0].preheader)] = body.Instrs[1].Dst }},
		{"service does not exist", func() { f.Program.Services = nil }},
	} {
		f = function(counting("x = i * i; print(x)", "print(i)"))
		if err := f.verify(); err != nil {
			t.Fatal(err)
		}
		header = f.Loops[0].header
		body, after = header.Succs[0], header.Succs[1]
		c.damage()
		if err := f.verify(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
