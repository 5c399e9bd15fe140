package engine

import (
	"errors"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/engine/native/wasm"
	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

func posAsLine(pos ir.Pos) (sdk.Position, []sdk.Diagnostic) {
	return sdk.Position{File: "p", Line: int(pos)}, nil
}

const randomPrograms = 1500

// randomTrial returns a source of copies of one random program, and a limit for its steps.
func randomTrial(r langtest.Random) (program func() *ir.Program, maxSteps int64) {
	seed := r.Uint64()
	return func() *ir.Program { return generate(langtest.NewRandom(seed)) }, langtest.Pick[int64](r, 30, 300, 5000)
}

func FuzzEnginesAgreeWithPlainEvaluation(f *testing.F) {
	langtest.Property(f, randomPrograms, func(t *testing.T, r langtest.Random) {
		program, maxSteps := randomTrial(r)
		compareWithPlainEvaluation(t, program, maxSteps)
	})
}

// interruptOften makes small programs leave their generated code as often as large and long ones do.
func interruptOften(t *testing.T, r langtest.Random) {
	slice, regionSize := machine.MaxSlice, wasm.MaxRegionSize
	t.Cleanup(func() { machine.MaxSlice, wasm.MaxRegionSize = slice, regionSize })
	machine.MaxSlice, wasm.MaxRegionSize = langtest.Pick[int64](r, 1, 2, 7), langtest.Pick(r, 4, 20, 60, 200, regionSize)
}

func FuzzEnginesResumeAnywhere(f *testing.F) {
	langtest.Property(f, randomPrograms/2, func(t *testing.T, r langtest.Random) {
		interruptOften(t, r)
		program, maxSteps := randomTrial(r)
		compareWithPlainEvaluation(t, program, maxSteps)
	})
}

// A REPL shows the variables, wherever an entry has ended.
func FuzzEnginesLeaveTheSameVariables(f *testing.F) {
	langtest.Property(f, randomPrograms/5, func(t *testing.T, r langtest.Random) {
		interruptOften(t, r)
		program, maxSteps := randomTrial(r)
		want := evaluatePlainly(program(), maxSteps)
		for _, engine := range langtest.Engines() {
			entry := program()
			built, err := build(t.Context(), entry, engine, asWritten)
			if err != nil {
				t.Fatal(err)
			}
			m := machine.New(t.Context(), entry, sdk.Env{Limits: sdk.Limits{MaxSteps: maxSteps}}, nil)
			err = built.forRun().Run(m)
			built.release()
			m.Unpin()
			for index, name := range entry.Variables {
				if variable := ir.VariableAt(index); *m.Place(variable) != want.value(variable) {
					t.Fatalf("engine %d: %s is %d after %v, want %d, from\n%v", engine, name, *m.Place(variable), err, want.value(variable), program())
				}
			}
		}
	})
}

func finishedForProcessor(t *testing.T, program *ir.Program) *ir.Program {
	t.Helper()
	program.Remarks = map[string]int{}
	if _, err := finishForProcessor(t.Context(), program, optimised); err != nil {
		t.Fatal(err)
	}
	return program
}

func compareWithPlainEvaluation(t *testing.T, program func() *ir.Program, maxSteps int64) {
	t.Helper()
	want := evaluatePlainly(program(), maxSteps).outcome
	finished := finishedForProcessor(t, program())
	if got := evaluatePlainly(finished, maxSteps).outcome; got != want {
		t.Fatalf("the optimiser\ngot  %.2000s\nwant %.2000s\nfrom\n%v\noptimised to\n%v", got, want, program(), finished)
	}
	for _, engine := range langtest.Engines() {
		var output strings.Builder
		optimised := program()
		compiled, err := Compile(t.Context(), optimised, engine, posAsLine)
		if err != nil {
			t.Fatal(err)
		}
		stats, err := compiled.Run(t.Context(), sdk.Env{Output: &output, Limits: sdk.Limits{MaxSteps: maxSteps}})
		compiled.Close()
		ending := ""
		if failure, ok := errors.AsType[*sdk.Error](err); ok && failure.Kind == sdk.LimitReached && stats.Steps == maxSteps {
			ending = "step limit"
		} else if err != nil {
			ending = err.Error()
		}
		if got := summary(output.String(), stats.Steps, ending); got != want {
			t.Fatalf("engine %d\ngot  %.2000s\nwant %.2000s\nfrom\n%v\noptimised to\n%v", engine, got, want, program(), optimised)
		}
	}
}

// Random programs seldom fill the tape densely enough for a long seek.
func TestSeekStopsAtEachDistance(t *testing.T) {
	for _, element := range []ir.Type{ir.U8, ir.U16, ir.U32, ir.I64} {
		for _, stride := range []int64{1, 2, 3, 4, 5, 9, -1, -2, -3, -4, -5, -9} {
			for _, turns := range []int64{3, 8, 64} {
				compareWithPlainEvaluation(t, func() *ir.Program { return seekEverywhere(element, stride, turns) }, 1)
			}
		}
	}
}

// seekEverywhere puts a zero at each distance in turn. All that lies between the strides is zero too.
func seekEverywhere(element ir.Type, stride, turns int64) *ir.Program {
	const offset = 2
	b := ir.NewBuilder()
	b.Tape, b.Services = &ir.Tape{Type: element, Margin: 1000}, []ir.Service{ir.PrintNumber}
	// Only one byte of it is set, so a lane that is too narrow finds a zero.
	start, filled := b.NewVariable("start"), b.Const(1<<(8*element.Size()-8))
	put := func(turn int64, value ir.Operand) { b.Poke(start, int32(offset+turn*stride), value) }
	for turn := range turns + 2 {
		put(turn, filled)
	}
	for turn := range turns + 2 {
		put(turn, b.Const(0))
		b.Emit(ir.Instr{Op: ir.Invoke, A: b.Value(ir.Instr{Op: ir.Seek, A: start, Offset: offset, B: b.Const(stride), C: b.Const(turns)})})
		put(turn, filled)
	}
	return b.Program
}

func TestWithoutNativeCode(t *testing.T) {
	refuse := func(*ir.Program) error { return errors.New("no memory may be executable") }
	if isNative, err := chooseNative(ir.NewBuilder().Program, sdk.EngineAuto, refuse); err != nil || isNative {
		t.Errorf("auto: got %t and %v, want the VM", isNative, err)
	}
	_, err := chooseNative(ir.NewBuilder().Program, sdk.EngineNative, refuse)
	if failure, ok := errors.AsType[*sdk.Error](err); !ok || failure.Kind != sdk.UsageError || !strings.Contains(err.Error(), "executable") {
		t.Errorf("native: got %v, want a usage error with the cause", err)
	}
}

func TestListingCountsColumnsInCharacters(t *testing.T) {
	b := ir.NewBuilder()
	b.Pos = ir.Pos(len("é\néé"))
	b.Tick()
	listing, err := Listing(t.Context(), b.Program, false, "é\néé!")
	if err != nil || !strings.Contains(listing, "; 2:3\n") {
		t.Errorf("got %v and:\n%s", err, listing)
	}
}
