package engine

import (
	"fmt"
	"strings"

	"github.com/esorun/esorun/internal/engine/ir"
)

// plainRun evaluates IR as package ir describes it, with maps for all state. It shares nothing with the
// optimiser or the machine.
type plainRun struct {
	program   *ir.Program
	registers map[ir.Operand]int64
	memories  []map[int64]int64
	tape      map[int64]int64
	saved     []int64
	calls     []*ir.Block

	output          strings.Builder
	steps, maxSteps int64
}

// evaluatePlainly returns the output, the steps, and where and why the run stopped if it did.
func evaluatePlainly(program *ir.Program, maxSteps int64) string {
	r := &plainRun{program: program, registers: map[ir.Operand]int64{}, tape: map[int64]int64{}, maxSteps: maxSteps}
	for range program.Memories {
		r.memories = append(r.memories, map[int64]int64{})
	}
	ending := ""
	for block := program.Blocks[0]; block != nil && ending == ""; {
		for i := 0; i < len(block.Instrs) && ending == ""; i++ {
			ending = r.execute(&block.Instrs[i])
		}
		block = r.leave(&block.Exit)
	}
	return summary(r.output.String(), r.steps, ending)
}

func summary(output string, steps int64, ending string) string {
	return fmt.Sprintf("%q after %d steps; %s", output, steps, ending)
}

func (r *plainRun) value(operand ir.Operand) int64 {
	if value, isConst := r.program.ConstValue(operand); isConst {
		return value
	}
	if operand.Kind() == ir.Cell {
		return r.memories[ir.CellMemory][int64(operand.Index())]
	}
	return r.registers[operand]
}

func (r *plainRun) execute(in *ir.Instr) (ending string) {
	a, b, c := r.value(in.A), r.value(in.B), r.value(in.C)
	address := a + int64(in.Offset)
	var result int64
	switch in.Op {
	case ir.Select:
		if result = r.value(in.D); in.Cond.Holds(a, b) {
			result = c
		}
	case ir.Peek:
		result = r.tape[address]
	case ir.Seek:
		for result = a + b; result != a+b*c && r.tape[result+int64(in.Offset)] != 0; {
			result += b
		}
	case ir.Poke:
		r.tape[address] = r.program.Tape.Type.Wrap(b)
	case ir.Bump:
		r.tape[address] = r.program.Tape.Type.Wrap(r.tape[address] + b)
	case ir.Reach:
	case ir.Load:
		result = r.memories[in.Ref][address]
	case ir.Store:
		r.memories[in.Ref][address] = b
	case ir.Push:
		r.saved = append(r.saved, a)
	case ir.Pop:
		result, r.saved = r.saved[len(r.saved)-1], r.saved[:len(r.saved)-1]
	case ir.Invoke:
		r.invoke(in, a, b, c)
	case ir.Trap:
		if in.Cond.Holds(a, b) {
			return fmt.Sprintf("p:%d: error: trap %d %d %d", in.Pos, a, b, c)
		}
	case ir.Tick:
		if r.steps == r.maxSteps {
			return "step limit"
		}
		r.steps++
	default:
		result = in.Eval(a, b)
	}
	if in.Dst.Kind() == ir.Cell {
		r.memories[ir.CellMemory][int64(in.Dst.Index())] = result
	} else {
		r.registers[in.Dst] = result
	}
	return ""
}

func (r *plainRun) invoke(in *ir.Instr, a, b, guard int64) {
	switch {
	case in.C != ir.None && guard == 0:
	case in.Ref == storeService:
		r.memories[ir.CellMemory][a] = b
	default:
		fmt.Fprintln(&r.output, a)
	}
}

func (r *plainRun) leave(exit *ir.Exit) *ir.Block {
	switch last := len(r.calls) - 1; exit.Kind {
	case ir.Jump:
		return exit.To
	case ir.Branch, ir.Switch:
		return exit.Choose(r.value(exit.A), r.value(exit.B))
	case ir.Call:
		r.calls = append(r.calls, exit.Next)
		return exit.To
	case ir.Return:
		if last >= 0 {
			defer func() { r.calls = r.calls[:last] }()
			return r.calls[last]
		}
	}
	return nil
}
