// Package tally counts which paths of a front end and of the optimiser a language's random programs reach,
// since a differential test proves nothing about a path that its programs never meet. Only tests import it.
package tally

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/opt"
	"github.com/esorun/esorun/sdk"
)

// What became of a front end's guess at its arrays, in a run of a program whose cells were promoted on it.
const (
	RightGuess = "a run that stays in the fast copy"
	WrongGuess = "a run that enters the slow copy"
)

// Tally is how many programs have reached each path, by name.
type Tally map[string]int

// Add counts the optimiser's remarks on a program, and the outcome of the guess. Each name gets the kind of
// the program and a colon in front.
func (c Tally) Add(t *testing.T, kind, text string, language sdk.Disassembler) {
	t.Helper()
	program := IROf(t, language, text)
	program.Remarks = map[string]int{}
	if _, err := engine.Listing(t.Context(), program, true, text); err != nil {
		t.Fatal(err)
	}
	for remark := range program.Remarks {
		c[kind+": "+remark]++
	}
	switch {
	case program.Remarks["speculative cell promotion"] == 0:
	case entersSlowCopy(t, text, IROf(t, language, text)):
		c[kind+": "+WrongGuess]++
	default:
		c[kind+": "+RightGuess]++
	}
}

// IROf returns a program as its front end makes it.
func IROf(t *testing.T, language sdk.Disassembler, text string) (program *ir.Program) {
	ctx := engine.WithObserver(t.Context(), func(p *ir.Program) { program = p })
	if _, err := language.Disassemble(ctx, sdk.Program{Source: sdk.Source{Text: text}}, false); err != nil {
		t.Fatal(err)
	}
	return program
}

// entersSlowCopy promotes the cells, and runs the result on the VM with a probe in each block of the slow copy.
func entersSlowCopy(t *testing.T, text string, p *ir.Program) (hasEntered bool) {
	const maxSteps = 2000
	if err := opt.Run(t.Context(), p, opt.Shared, opt.ForCompiler); err != nil {
		t.Fatal(err)
	}
	probe := ir.Instr{Op: ir.Invoke, Ref: ir.Ref(len(p.Services))}
	p.Services = append(slices.Clip(p.Services), ir.Service{Name: "probe", Run: func(ir.Runtime, int64, int64) (int64, error) {
		hasEntered = true
		return 0, io.EOF // Any error ends the run.
	}})
	for _, block := range p.Blocks {
		if block.Heat == ir.SlowCopy {
			block.Instrs = slices.Concat([]ir.Instr{probe}, block.Instrs)
		}
	}
	compiled, err := engine.Compile(t.Context(), p, sdk.EnginePortable, engine.OffsetsIn(sdk.Source{Text: text}))
	if err != nil {
		t.Fatal(err)
	}
	defer compiled.Close()
	// How the run ends is the differential test's business.
	_, _ = compiled.Run(t.Context(), sdk.Env{Input: strings.NewReader(""), Output: io.Discard, Limits: sdk.Limits{MaxSteps: maxSteps}})
	return hasEntered
}

// Require fails the test unless a few programs of a kind have reached each of the paths.
func (c Tally) Require(t *testing.T, kind string, paths ...string) {
	t.Helper()
	const least = 3
	for _, path := range paths {
		name := kind + ": " + path
		t.Logf("%4d programs: %s", c[name], name)
		if c[name] < least {
			t.Errorf("only %d programs reach %q", c[name], name)
		}
	}
}
