package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/testkit/contract"
	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

// somePlaces is an inspector with a place of each kind.
type somePlaces struct{}

func (somePlaces) reads(m *machine.Machine) map[string]func() int64 {
	reads := map[string]func() int64{}
	for i := range min(len(m.Program.Variables), 4) {
		reads[fmt.Sprint("variable", i)] = func() int64 { return *m.Place(ir.VariableAt(i)) }
	}
	for _, address := range []int64{-1, 0, 1, 50} {
		for memory := range min(len(m.Memories), 2) {
			reads[fmt.Sprint("memory", memory, address)] = func() int64 { return m.Storage(ir.Ref(memory)).Load(address) }
		}
		if m.Tape != nil {
			reads[fmt.Sprint("tape", address)] = func() int64 { return m.Tape.At(address) }
		}
	}
	return reads
}

func (p somePlaces) State(m *machine.Machine) sdk.State {
	var view sdk.View
	for name, read := range p.reads(m) {
		view.Slots = append(view.Slots, sdk.Slot{Name: name, Value: fmt.Sprint(read())})
	}
	slices.SortFunc(view.Slots, func(a, b sdk.Slot) int { return strings.Compare(a.Name, b.Name) })
	return sdk.State{view}
}

func (p somePlaces) Watch(m *machine.Machine, name string) (func() string, error) {
	read := p.reads(m)[name]
	return func() string { return fmt.Sprint(read()) }, nil
}

func (somePlaces) Set(*machine.Machine, string, string) error { return errors.ErrUnsupported }

func traced(t *testing.T, program *ir.Program, limits sdk.Limits) sdk.Traceable {
	t.Helper()
	traceable, err := NewTraceable(t.Context(), Subject{Program: program, Inspector: somePlaces{}, Locate: posAsLine}, sdk.Env{Limits: limits})
	if err != nil {
		t.Fatal(err)
	}
	return traceable
}

// withSteps puts steps at random places.
func withSteps(program *ir.Program, r langtest.Random) *ir.Program {
	b := ir.Builder{Program: program}
	for _, block := range program.Blocks {
		instrs := block.Instrs
		b.Block, block.Instrs = block, nil
		for _, in := range instrs {
			if r.OneIn(3) && in.Op != ir.Reach {
				b.Pos = in.Pos
				b.Step(r.IntN(3))
			}
			block.Instrs = append(block.Instrs, in)
		}
	}
	return program
}

func FuzzTracingAgreesWithPlainEvaluation(f *testing.F) {
	langtest.Property(f, 400, func(t *testing.T, r langtest.Random) {
		program, maxSteps := randomTrial(r)
		traceable := traced(t, withSteps(program(), r), sdk.Limits{MaxSteps: maxSteps})
		var output strings.Builder
		run, _ := traceable.NewRun(nil, &output)
		stats, err := run.Run(t.Context(), func(sdk.Site, int) error {
			run.(sdk.Skipper).Skip(t.Context(), sdk.Stretch{Steps: math.MaxInt64})
			return nil
		})
		ending := ""
		if failure, ok := errors.AsType[*sdk.Error](err); ok && failure.Kind == sdk.LimitReached && stats.Steps == maxSteps {
			ending = "step limit"
		} else if err != nil {
			ending = err.Error()
		}
		if got, want := summary(output.String(), stats.Steps, ending), evaluatePlainly(program(), maxSteps).outcome; got != want {
			t.Fatalf("got  %.2000s\nwant %.2000s\nfrom\n%v", got, want, program())
		}
		if err := contract.SameWhenSkipped(t.Context(), traceable, "", r.Uint64()); err != nil {
			t.Fatalf("%v\nfrom\n%v", err, program())
		}
	})
}

// Moves of a pointer are summed, but the limit is still reached at one of them.
func TestSummedMovesFailAtTheirOwnStep(t *testing.T) {
	b := ir.NewBuilder()
	pointer, loop := b.NewVariable("pointer"), b.NewBlock()
	b.Tape = &ir.Tape{Type: ir.U8, Reserved: 10}
	b.Jump(loop)
	b.Block = loop
	b.Tick()
	for b.Pos = 1; b.Pos <= 7; b.Pos++ {
		b.Step(0)
		b.Increase(pointer, 1)
		b.Emit(ir.Instr{Op: ir.Reach, Cond: ir.Greater, A: pointer})
	}
	b.Jump(loop)
	traceable := traced(t, b.Program, sdk.Limits{MaxMemory: 1000})
	for seed := range uint64(20) {
		if err := contract.SameWhenSkipped(t.Context(), traceable, "", seed); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAStretchHasNoCallsBack(t *testing.T) {
	b := ir.NewBuilder()
	counter, other, loop := b.NewVariable("counter"), b.NewVariable("other"), b.NewBlock()
	b.Jump(loop)
	b.Block = loop
	b.Tick()
	b.Step(0)
	b.Increase(counter, 1)
	b.Step(0)
	b.Move(other, b.Binary(ir.Div, counter, b.Const(100_000)))
	b.Branch(counter, ir.Less, b.Const(150_000), loop, b.NewBlock())

	var seen []int64
	run, _ := traced(t, b.Program, sdk.Limits{}).NewRun(nil, nil)
	skipper := run.(sdk.Skipper)
	_, err := run.Run(t.Context(), func(sdk.Site, int) error {
		seen = append(seen, skipper.Steps())
		skipper.Skip(t.Context(), sdk.Stretch{Steps: math.MaxInt64, Watches: []string{"variable1"}})
		return nil
	})
	if want := []int64{0, 200_000}; err != nil || !slices.Equal(seen, want) || skipper.Steps() != 300_000 {
		t.Errorf("got %v after %d steps with calls at %v, want them at %v", err, skipper.Steps(), seen, want)
	}
}
