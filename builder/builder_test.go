package builder_test

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

// languageOf makes a language whose every program is the same.
func languageOf(build func(b *builder.Builder)) builder.Language {
	return builder.Language{Build: func(_ context.Context, b *builder.Builder, _ sdk.Program) error {
		build(b)
		return nil
	}}
}

// blank is a source in which the column of an offset is one more than that.
func blank(bytes int) sdk.Program {
	return sdk.Program{Source: sdk.Source{Name: "p", Text: strings.Repeat(" ", bytes)}}
}

func errorOf(t *testing.T, err error) *sdk.Error {
	t.Helper()
	known, isKnown := errors.AsType[*sdk.Error](err)
	if !isKnown {
		t.Fatalf("got %v, want an *sdk.Error", err)
	}
	return known
}

func TestRuns(t *testing.T) {
	tests := []struct {
		name, input, output, err string
		build                    func(b *builder.Builder)
	}{
		{name: "output", output: "Aé\uFFFD-12-12\nxy", build: func(b *builder.Builder) {
			b.PrintByte(b.Const(256 + 'A'))
			b.PrintChar(b.Const('é'))
			b.PrintChar(b.Const(1<<32 + 'A'))
			b.PrintNumber(b.Const(-12))
			b.PrintNumberLine(b.Const(-12))
			b.PrintText("x")
			b.PrintText("y")
		}},
		{name: "input", input: "é", output: "97\n233\n-1\n-7\n", build: func(b *builder.Builder) {
			b.PrependInput("a")
			b.PrintNumberLine(b.InputByte(b.Const(0)))
			b.PrintNumberLine(b.InputChar(b.Const(0)))
			b.PrintNumberLine(b.InputChar(b.Const(-1)))
			b.PrintNumberLine(b.InputByte(b.Const(-7)))
		}},
		{name: "a stray return ends the run", output: "a", build: func(b *builder.Builder) {
			b.PrintText("a")
			b.Return()
			b.PrintText("b")
		}},
		{name: "an error shows the calls", err: "p:1:3: error: 4 is not 5\np:1:2: note: called from here", build: func(b *builder.Builder) {
			fault := b.NewFault(builder.FaultSpec{Explain: func(x, y, _ int64) (string, string) {
				return string(rune('0'+x)) + " is not " + string(rune('0'+y)), ""
			}})
			routine := b.NewLabel()
			b.At(1)
			b.Call(routine)
			b.Place(routine)
			b.At(2)
			b.FailIf(b.Const(4), builder.NotEqual, b.Const(5), fault)
		}},
		{name: "a function's error gets a position", input: "x\n", err: "p:1:4: error: x is no number", build: func(b *builder.Builder) {
			read := b.NewFunction(builder.FunctionSpec{Run: func(m builder.Machine, _, _ int64) (int64, error) {
				line, _ := m.ReadLine("", 10)
				return 0, sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "%s is no number", line)
			}})
			b.At(3)
			b.Invoke(read)
		}},
		{name: "an overflow shows its operands", err: "p:1:1: error: -2 - 9223372036854775807 does not fit in 64 bits", build: func(b *builder.Builder) {
			b.Checked(builder.Int64, builder.Sub, b.InputByte(b.Const(-2)), b.InputByte(b.Const(math.MaxInt64)))
		}},
		{name: "a narrow overflow shows the result", err: "p:1:1: error: the result 256 is outside the range from 0 to 255", build: func(b *builder.Builder) {
			b.Checked(builder.Uint8, builder.Add, b.Const(255), b.Const(1))
		}},
		{name: "an underflow counts the values", err: "p:1:1: error: 20 values are needed, but the stack holds only 1", build: func(b *builder.Builder) {
			stack := b.NewStack(builder.StackSpec{})
			stack.Push(b.Const(1))
			stack.Peek(b.Const(19))
		}},
	}
	for _, test := range tests {
		for _, engine := range langtest.Engines() {
			var output strings.Builder
			_, err := languageOf(test.build).Run(t.Context(), blank(9), sdk.Env{Engine: engine, Input: strings.NewReader(test.input), Output: &output})
			if output.String() != test.output || (err == nil) != (test.err == "") || err != nil && err.Error() != test.err {
				t.Errorf("%s, engine %d: got %q and %v, want %q and %q", test.name, engine, &output, err, test.output, test.err)
			}
		}
	}
}

func TestFunctionChoosesTheExitCode(t *testing.T) {
	exit := func(_ builder.Machine, code, _ int64) (int64, error) {
		return 0, &sdk.Error{Kind: sdk.Exited, Code: uint8(code)}
	}
	_, err := languageOf(func(b *builder.Builder) {
		b.Invoke(b.NewFunction(builder.FunctionSpec{Run: exit}), b.Const(7))
	}).Run(t.Context(), blank(0), sdk.Env{})
	if got := errorOf(t, err); got.Kind != sdk.Exited || got.Code != 7 {
		t.Errorf("got %+v", got)
	}
}

func TestEveryLoopCanBeStopped(t *testing.T) {
	loops := map[string]func(b *builder.Builder){
		"jump": func(b *builder.Builder) {
			again := b.NewLabel()
			b.Place(again)
			b.Jump(again)
		},
		"two entries, of which one way has a tick": func(b *builder.Builder) {
			first, second, ticks := b.NewLabel(), b.NewLabel(), b.NewLabel()
			b.JumpIf(b.InputByte(b.Const(0)), builder.Equal, b.Const(0), second)
			b.Place(first)
			b.JumpIf(b.InputByte(b.Const(0)), builder.NotEqual, b.Const(0), ticks)
			b.Place(second)
			b.Switch(b.InputByte(b.Const(0)), map[int64]builder.Label{0: first}, ticks)
			b.Place(ticks)
			b.Tick()
			b.Jump(first)
		},
		"a tree of calls without recursion": func(b *builder.Builder) {
			for range 80 {
				inner := b.NewLabel()
				b.Call(inner)
				b.Call(inner)
				b.Return()
				b.Place(inner)
			}
			b.Return()
		},
		"a seek that stands still": func(b *builder.Builder) {
			tape, found := b.NewTape(builder.TapeSpec{}), b.NewLabel()
			tape.Store(0, b.Const(1))
			tape.Seek(0, 0, found)
			b.Place(found)
		},
	}
	for name, build := range loops {
		for _, engine := range langtest.Engines() {
			stats, err := languageOf(build).Run(t.Context(), blank(0), sdk.Env{Engine: engine, Limits: sdk.Limits{MaxSteps: 1000}})
			if errorOf(t, err).Kind != sdk.LimitReached || stats.Steps != 1000 {
				t.Errorf("%s, engine %d: got %v after %d steps", name, engine, err, stats.Steps)
			}
			ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
			_, err = languageOf(build).Run(ctx, blank(0), sdk.Env{Engine: engine})
			if cancel(); errorOf(t, err).Kind != sdk.Stopped {
				t.Errorf("%s, engine %d: got %v at the deadline", name, engine, err)
			}
		}
	}
}

func TestArgumentsThatDecideTheCodeBuildItAgain(t *testing.T) {
	compiled, err := languageOf(func(b *builder.Builder) { b.PrintText(strings.Join(b.Args(), "+")) }).Compile(t.Context(), blank(0), sdk.EngineAuto)
	if err != nil {
		t.Fatal(err)
	}
	defer compiled.Close()
	for _, args := range [][]string{{"a", "b"}, nil, {"c"}} {
		var output strings.Builder
		if _, err := compiled.Run(t.Context(), sdk.Env{Args: args, Output: &output}); err != nil || output.String() != strings.Join(args, "+") {
			t.Errorf("%q: got %q and %v", args, &output, err)
		}
	}
}

func TestCheckReturnsTheWarnings(t *testing.T) {
	warnings, err := languageOf(func(b *builder.Builder) {
		for range 2 * sdk.MaxDiagnostics {
			b.Warn(sdk.Diagnostic{Severity: sdk.SeverityWarning, Message: "odd"})
		}
	}).Check(t.Context(), blank(0))
	if err != nil || len(warnings) != sdk.MaxDiagnostics {
		t.Errorf("got %d warnings and %v", len(warnings), err)
	}
}

func TestDebuggerSeesEachInstructionAndWhatIsShown(t *testing.T) {
	traceable, err := languageOf(func(b *builder.Builder) {
		heap, stack := b.NewMemory(builder.MemorySpec{Name: "heap"}), b.NewStack(builder.StackSpec{})
		count := b.NewVariable("count", builder.Uint8)
		b.Show(b.Variables("registers", count), stack.Display(), heap.Display())
		b.Instruction(builder.Instruction{At: 2, Text: "fill"})
		b.Set(count, b.Const(257))
		stack.Push(b.Const(5))
		stack.Push(b.Const(6))
		heap.Store(b.Const(math.MinInt64), b.Const(7))
		b.Instruction(builder.Instruction{At: 1, Text: "rest"})
	}).Prepare(t.Context(), blank(3), sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	run, err := traceable.NewRun(nil, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var seen []string
	_, err = run.Run(t.Context(), func(site sdk.Site, _ int) error {
		seen = append(seen, traceable.Instruction(site).Text)
		for _, view := range run.State() {
			for _, slot := range view.Slots {
				seen = append(seen, view.Title+"="+slot.Value)
			}
		}
		for _, name := range []string{"count", "stack[0]", "heap[-9223372036854775808]"} {
			read, err := run.Watch(name)
			if err != nil {
				return err
			}
			seen = append(seen, read())
		}
		return nil
	})
	want := []string{"fill", "registers=0", "0", "", "0", "rest", "registers=1", "stack=6", "stack=5", "heap=7", "1", "5", "7"}
	if err != nil || !slices.Equal(seen, want) {
		t.Errorf("got %q and %v, want %q", seen, err, want)
	}
	if _, err := run.Watch("nothing"); errorOf(t, err).Kind != sdk.UsageError {
		t.Errorf("got %v for an unknown name", err)
	}
}

func TestInstructionWithoutTextShowsItsCharacter(t *testing.T) {
	traceable, err := languageOf(func(b *builder.Builder) {
		for _, at := range []int{1, 3, 4} {
			b.Instruction(builder.Instruction{At: at})
		}
	}).Prepare(t.Context(), sdk.Program{Source: sdk.Source{Text: " é+"}}, sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	var texts []string
	for site := range traceable.Sites() {
		texts = append(texts, traceable.Instruction(site).Text)
	}
	if want := []string{"é", "+", ""}; !slices.Equal(texts, want) {
		t.Errorf("got %q, want %q", texts, want)
	}
}
