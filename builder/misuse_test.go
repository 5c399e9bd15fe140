package builder_test

import (
	"context"
	"regexp"
	"strings"
	"testing"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/sdk"
)

// foreign holds what an earlier build has made.
type foreign struct {
	b      *builder.Builder
	value  builder.Value
	label  builder.Label
	fault  builder.Fault
	memory builder.Memory
}

func TestMisuseNamesTheCall(t *testing.T) {
	var old foreign
	if _, err := languageOf(func(b *builder.Builder) {
		old = foreign{b, b.Const(1), b.NewLabel(), b.NewFault(builder.FaultSpec{Message: "old"}), b.NewMemory(builder.MemorySpec{})}
	}).Check(t.Context(), blank(0)); err != nil {
		t.Fatal(err)
	}
	result := func(b *builder.Builder) builder.Value { return b.InputByte(b.Const(0)) }
	invoke := func(b *builder.Builder, run func(builder.Machine)) {
		b.Invoke(b.NewFunction(builder.FunctionSpec{Run: func(m builder.Machine, _, _ int64) (int64, error) { run(m); return 0, nil }}))
	}
	tests := []struct {
		call, problem string
		build         func(b *builder.Builder)
	}{
		{"Builder.PrintByte", "has not been made", func(b *builder.Builder) { b.PrintByte(builder.Value{}) }},
		{"Builder.Binary", "another build", func(b *builder.Builder) { b.Binary(builder.Add, b.Const(1), old.value) }},
		{"Builder.Jump", "another build", func(b *builder.Builder) { b.Jump(old.label) }},
		{"Builder.Fail", "another build", func(b *builder.Builder) { b.Fail(old.fault) }},
		{"Builder.Const", "has ended", func(*builder.Builder) { old.b.Const(1) }},
		{"Memory.Load", "has ended", func(b *builder.Builder) { old.memory.Load(b.Const(0)) }},
		{"Memory.Store", "not been declared", func(b *builder.Builder) { builder.Memory{}.Store(b.Const(0), b.Const(0)) }},
		{"Stack.Pop", "nil", func(*builder.Builder) { (*builder.Stack)(nil).Pop() }},
		{"Mark.Load", "nil", func(*builder.Builder) { builder.Mark{}.Load(0) }},
		{"Value.Const", "has not been made", func(*builder.Builder) { builder.Value{}.Const() }},
		{"Builder.PrintByte", "before the last label", func(b *builder.Builder) {
			value := result(b)
			b.Place(b.NewLabel())
			b.PrintByte(value)
		}},
		{"Stack.Push", "before the last label", func(b *builder.Builder) {
			value := result(b)
			b.Instruction(builder.Instruction{})
			b.NewStack(builder.StackSpec{}).Push(value)
		}},
		{"Builder.Set", "no variable", func(b *builder.Builder) { b.Set(result(b), b.Const(1)) }},
		{"Builder.Increase", "no variable", func(b *builder.Builder) { b.Increase(b.NewTape(builder.TapeSpec{}).Address(0), 1<<40) }},
		{"Builder.NewVariable", "already named", func(b *builder.Builder) {
			b.NewVariable("a", builder.Int64)
			b.NewVariable("a", builder.Int32)
		}},
		{"Builder.NewVariable", "no Type", func(b *builder.Builder) { b.NewVariable("a", 99) }},
		{"Builder.Compare", "no Cond", func(b *builder.Builder) { b.Compare(b.Const(1), 99, b.Const(1)) }},
		{"Builder.Checked", "no Op", func(b *builder.Builder) { b.Checked(builder.Int64, 99, b.Const(1), b.Const(1)) }},
		{"Builder.Binary", "shift", func(b *builder.Builder) { b.Binary(builder.ShiftRight, b.Const(1), result(b)) }},
		{"Builder.Place", "already been placed", func(b *builder.Builder) {
			label := b.NewLabel()
			b.Place(label)
			b.Place(label)
		}},
		{"Builder.Call", "never placed", func(b *builder.Builder) { b.Call(b.NewLabel()) }},
		{"Builder.Return", "inside Builder.Keep", func(b *builder.Builder) { b.Keep(func() { b.Return() }) }},
		{"Builder.Place", "inside Builder.Keep", func(b *builder.Builder) {
			b.Halt() // No jump then leads into the label.
			b.Keep(func() { b.Place(b.NewLabel()) })
		}},
		{"Builder.Halt", "is a copy", func(b *builder.Builder) { copied := *b; copied.Halt() }},
		{"Builder.PrintByte", "is a copy", func(b *builder.Builder) { copied := *b; copied.PrintByte(b.Const(1)) }},
		{"Stack.Pop", "is a copy", func(b *builder.Builder) { copied := *b.NewStack(builder.StackSpec{}); copied.Pop() }},
		{"Builder.Name", "outside the source", func(b *builder.Builder) { b.Name("a", -1) }},
		{"Builder.At", "outside the source", func(b *builder.Builder) { b.At(10) }},
		{"Builder.NewTape", "already been declared", func(b *builder.Builder) {
			b.NewStack(builder.StackSpec{})
			b.NewTape(builder.TapeSpec{})
		}},
		{"Tape.Load", "beyond", func(b *builder.Builder) { b.NewTape(builder.TapeSpec{}).Load(1 << 30) }},
		{"Tape.MoveTo", "no ring", func(b *builder.Builder) { b.NewTape(builder.TapeSpec{}).MoveTo(b.Const(1)) }},
		{"Builder.NewMemory", "before all other", func(b *builder.Builder) {
			b.NewMemory(builder.MemorySpec{})
			b.NewMemory(builder.MemorySpec{Cells: 1})
		}},
		{"Memory.Cell", "no cell 1", func(b *builder.Builder) { b.NewMemory(builder.MemorySpec{Cells: 1}).Cell(1) }},
		{"Builder.NewFault", "faults already", func(b *builder.Builder) {
			for range 256 {
				b.NewFault(builder.FaultSpec{Message: "one more"})
			}
		}},
		{"Builder.NewFault", "neither a Message nor Explain", func(b *builder.Builder) { b.NewFault(builder.FaultSpec{Name: "mute"}) }},
		{"Builder.NewStack", `a stack is already named "stack"`, func(b *builder.Builder) {
			b.NewStack(builder.StackSpec{})
			b.NewStack(builder.StackSpec{})
		}},
		{"Builder.NewMemory", `a tape is already named "tape"`, func(b *builder.Builder) {
			b.NewTape(builder.TapeSpec{})
			b.NewMemory(builder.MemorySpec{Name: "tape"})
		}},
		{"Builder.NewTape", `a memory is already named "m"`, func(b *builder.Builder) {
			b.NewMemory(builder.MemorySpec{Name: "m"})
			b.NewTape(builder.TapeSpec{Name: "m"})
		}},
		{"Builder.PrintByte", "without HasResult", func(b *builder.Builder) {
			b.PrintByte(b.Invoke(b.NewFunction(builder.FunctionSpec{Run: func(builder.Machine, int64, int64) (int64, error) { return 1, nil }})))
		}},
		{"Builder.TakeArguments", "as many numbers", func(b *builder.Builder) {
			b.TakeArguments(builder.Arguments{Stack: b.NewStack(builder.StackSpec{}), Count: 1 << 20, Parse: func([]string) ([]int64, error) { return nil, nil }})
		}},

		// These show only in the run.
		{"Builder.Const", "has ended", func(b *builder.Builder) { invoke(b, func(builder.Machine) { b.Const(1) }) }},
		{"Machine.Get", "cannot read variables", func(b *builder.Builder) {
			variable := b.NewVariable("a", builder.Int64)
			invoke(b, func(m builder.Machine) { m.Get(variable) })
		}},
		{"Machine.Storage", "has cells", func(b *builder.Builder) {
			memory := b.NewMemory(builder.MemorySpec{Cells: 1})
			invoke(b, func(m builder.Machine) { m.Storage(memory) })
		}},
		{"Storage.Store", "Writes", func(b *builder.Builder) {
			memory := b.NewMemory(builder.MemorySpec{})
			invoke(b, func(m builder.Machine) { _ = m.Storage(memory).Store(0, 1) })
		}},
		{"Machine.ClearTape", "UsesTape", func(b *builder.Builder) {
			b.NewTape(builder.TapeSpec{})
			invoke(b, func(m builder.Machine) { m.ClearTape() })
		}},
	}
	for _, test := range tests {
		_, err := languageOf(test.build).Run(t.Context(), blank(9), sdk.Env{})
		want := regexp.MustCompile(`misuse of builder\.` + test.call + `( \(misuse_test\.go:\d+\))?: .*` + test.problem)
		if err == nil || errorOf(t, err).Kind != sdk.PluginFailed || !want.MatchString(err.Error()) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestMisusePointsAtTheInstructionAndTheLine(t *testing.T) {
	_, err := languageOf(func(b *builder.Builder) {
		b.Instruction(builder.Instruction{At: 4})
		b.Jump(builder.Label{})
	}).Check(t.Context(), blank(9))
	if !regexp.MustCompile(`^p:1:5: error: misuse of builder.Builder.Jump \(misuse_test.go:\d+\)`).MatchString(err.Error()) {
		t.Errorf("got %v", err)
	}
}

func TestEntryThatDeclaresAnotherMachineIsRefused(t *testing.T) {
	session, err := builder.Language{Build: func(_ context.Context, b *builder.Builder, entry sdk.Program) error {
		b.NewStack(builder.StackSpec{Type: builder.Type(len(entry.Source.Text))})
		return nil
	}}.OpenSession(sdk.Program{}, sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	err = session.Enter(t.Context(), sdk.Source{Text: "x"}, nil, nil)
	if errorOf(t, err).Kind != sdk.PluginFailed || !strings.Contains(err.Error(), "NewStack") {
		t.Errorf("got %v", err)
	}
	if err := session.Enter(t.Context(), sdk.Source{}, nil, nil); err != nil {
		t.Errorf("the session does not go on: %v", err)
	}
}
