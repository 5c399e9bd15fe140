package just

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/langs/just/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// reference runs one instruction after another, as the manual tells it.
type reference struct {
	*syntax.Program
	isOriginal bool
	pc         int
	stack      []int32
	calls      []int
	names      []int32 // of the variables, by position
	values     []int32
	output     strings.Builder
}

type stop struct{}

func require(holds bool) {
	if !holds {
		panic(stop{})
	}
}

func (r *reference) push(value int32) { r.stack = append(r.stack, value) }

func (r *reference) pop() int32 {
	require(len(r.stack) > 0)
	top := r.stack[len(r.stack)-1]
	r.stack = r.stack[:len(r.stack)-1]
	return top
}

func (r *reference) inspect() int32 {
	top := r.pop()
	if r.isOriginal {
		r.push(top)
	}
	return top
}

func (r *reference) value(operand syntax.Operand) int32 {
	if operand.IsPopped {
		return r.pop()
	}
	return operand.Number
}

func (r *reference) position(operand syntax.Operand, creates bool) int {
	position := slices.Index(r.names, operand.Number)
	if operand.IsPopped {
		position = int(r.pop())
	} else if position < 0 && creates {
		position, r.names, r.values = len(r.names), append(r.names, operand.Number), append(r.values, 0)
	}
	require(uint(position) < uint(len(r.names)))
	return position
}

func (r *reference) find(op syntax.Op, number int32) int {
	at := slices.IndexFunc(r.Instrs, func(in syntax.Instr) bool { return in.Op == op && in.Operands[0].Number == number })
	require(at >= 0)
	return at
}

// run reports whether the program ended within so many instructions, and whether it failed, at pc.
func (r *reference) run(patience int) (ended, failed bool) {
	defer func() {
		if cause := recover(); cause != nil {
			_ = cause.(stop)
			ended, failed = true, true
		}
	}()
	for r.pc = r.Start; r.pc < len(r.Instrs) && r.Instrs[r.pc].Op != syntax.Done; r.pc++ {
		if patience--; patience < 0 {
			return false, false
		}
		r.execute(r.Instrs[r.pc])
	}
	return true, false
}

func (r *reference) execute(in syntax.Instr) {
	switch first, second := in.Operands[0], in.Operands[1]; in.Op {
	case syntax.Prestack, syntax.Main, syntax.Label, syntax.Macro:
	case syntax.Push:
		r.push(r.value(first))
	case syntax.Pop:
		r.pop()
	case syntax.Dup:
		top := r.pop()
		r.stack = append(r.stack, top, top)
	case syntax.Inc:
		r.push(r.pop() + 1)
	case syntax.Dec:
		r.push(r.pop() - 1)
	case syntax.Out:
		fmt.Fprintln(&r.output, r.inspect())
	case syntax.OutC:
		r.output.WriteByte(byte(r.inspect()))
	case syntax.Print:
		fmt.Fprintln(&r.output, r.values[r.position(first, false)])
	case syntax.PrintC:
		r.output.WriteByte(byte(r.values[r.position(first, false)]))
	case syntax.Def, syntax.Set:
		position := r.position(first, in.Op == syntax.Def || r.isOriginal)
		r.values[position] = r.value(second)
	case syntax.Get:
		r.push(r.values[r.position(first, false)])
	case syntax.IncV:
		r.values[r.position(first, false)]++
	case syntax.DecV:
		r.values[r.position(first, false)]--
	case syntax.VarIndex:
		r.push(int32(r.position(first, false)))
	case syntax.JmpIndex:
		index := r.value(first)
		r.find(syntax.Label, index)
		r.push(index)
	case syntax.Jmp, syntax.JmpZ:
		r.jump(in)
	case syntax.Call:
		r.calls, r.pc = append(r.calls, r.pc), r.find(syntax.Macro, first.Number)
	case syntax.End:
		require(len(r.calls) > 0)
		r.pc, r.calls = r.calls[len(r.calls)-1], r.calls[:len(r.calls)-1]
	default:
		r.combine(in.Op, r.pop(), r.pop())
	}
}

func (r *reference) jump(in syntax.Instr) {
	var condition int32
	if in.Operands[0].IsPopped {
		condition = r.inspect()
	} else {
		condition = r.values[r.position(in.Operands[0], false)]
	}
	if label := r.value(in.Operands[1]); (condition != 0) == (in.Op == syntax.Jmp) {
		r.pc = r.find(syntax.Label, label)
	}
}

func (r *reference) combine(op syntax.Op, top, under int32) {
	require(under != 0 || op != syntax.Div && op != syntax.Mod)
	switch op {
	case syntax.Swap:
		r.stack = append(r.stack, top, under)
	case syntax.Add:
		r.push(top + under)
	case syntax.Sub:
		r.push(top - under)
	case syntax.Mul:
		r.push(top * under)
	case syntax.Div:
		r.push(top / under)
	case syntax.Mod:
		r.push(top % under)
	default:
		r.push(0)
		if op == syntax.IsEqual && top == under || op == syntax.IsNotEqual && top != under ||
			op == syntax.IsGreater && top > under || op == syntax.IsLesser && top < under {
			r.stack[len(r.stack)-1] = 1
		}
	}
}

// agrees reports whether a failure stands at the instruction where the reference stopped, and shows the
// call that led there.
func (r *reference) agrees(failure *sdk.Error, source sdk.Source) bool {
	lineOf := func(pc int) int { return source.Position(int(r.Instrs[pc].At)).Line }
	if failure == nil || failure.Kind != sdk.RuntimeError || failure.Diagnostics[0].Position.Line != lineOf(r.pc) {
		return false
	}
	calls := slices.Compact(slices.Clone(r.calls))
	slices.Reverse(calls)
	notes := failure.Diagnostics[1:]
	return len(notes) == min(len(calls), 8) && slices.EqualFunc(notes, calls[:len(notes)], func(note sdk.Diagnostic, pc int) bool {
		return note.Position.Line == lineOf(pc)
	})
}

func FuzzAgreesWithReference(f *testing.F) {
	const patience = 5000
	langtest.Property(f, randomPrograms, func(t *testing.T, r langtest.Random) {
		dialect := langtest.Pick(r, specDialect, specDialect, originalDialect)
		trial := langtest.Trial{Text: generate(r), Options: map[string]sdk.Value{dialectOption: sdk.Text(dialect)}, Limits: sdk.Limits{MaxSteps: patience}}
		parsed, problems := syntax.Parse(trial.Text)
		if problems.Any() {
			t.Fatalf("%v in\n%s", problems.Diagnostics(trial.Program().Source, sdk.SeverityError), trial.Text)
		}
		want := reference{Program: parsed, isOriginal: dialect == originalDialect}
		for range r.IntN(12) {
			want.push(r.Int32N(9) - 1)
			trial.Args = append(trial.Args, fmt.Sprint(want.stack[len(want.stack)-1]))
		}
		ended, failed := want.run(patience)

		got := langtest.Run(t, Language{}, trial)
		langtest.CheckTools(t, Language{}, trial, got)
		agrees := got.Output == want.output.String() && (failed && want.agrees(got.Failure, trial.Program().Source) || !failed && got.Failure == nil)
		if !ended {
			// A step is at least one instruction, or two for a computed jump into a loop.
			agrees = strings.HasPrefix(got.Output, want.output.String()) || strings.HasPrefix(want.output.String(), got.Output) && got.Steps == patience
		}
		if !agrees {
			t.Fatalf("%+v\ngot %v\nwant %q, failed: %v at instruction %d after the calls %v", trial, got, &want.output, failed, want.pc, want.calls)
		}
	})
}
