package engine

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/esorun/esorun/internal/engine/ir"
)

// plainRun evaluates IR as package ir describes it, with maps for all state. It shares only that package with
// the optimiser and the machine.
type plainRun struct {
	program   *ir.Program
	registers map[ir.Operand]int64
	memories  []map[int64]int64
	extents   []int64 // by memory: what an Extent gives
	tape      map[int64]int64
	saved     []int64
	calls     []*ir.Block

	output          strings.Builder
	steps, maxSteps int64
	owed            int64 // at the next instruction

	// Which slow copies the run has entered, if the program has been optimised.
	ranSlowLoop, ranSlowProgram bool
	outcome                     string // the output, the steps, and where and why the run stopped if it did
}

func evaluatePlainly(program *ir.Program, maxSteps int64) *plainRun {
	r := &plainRun{program: program, registers: map[ir.Operand]int64{}, tape: map[int64]int64{}, maxSteps: maxSteps}
	for _, memory := range program.Memories {
		r.memories, r.extents = append(r.memories, map[int64]int64{}), append(r.extents, memory.Reserved)
	}
	ending := ""
	for block := program.Blocks[0]; block != nil && ending == ""; {
		steps := r.steps
		for i := 0; i < len(block.Instrs) && ending == ""; i++ {
			ending = r.execute(&block.Instrs[i])
		}
		r.ranSlowLoop = r.ranSlowLoop || block.Heat == ir.Rare && r.steps > steps
		r.ranSlowProgram = r.ranSlowProgram || block.Heat == ir.SlowCopy
		block = r.leave(&block.Exit)
	}
	r.outcome = summary(r.output.String(), r.steps, ending)
	return r
}

// holds tests a cond b on as many low bits as a type has.
func holds(a int64, cond ir.Cond, b int64, width ir.Type) bool {
	unused := 64 - 8*width.Size()
	return cond.Holds(a<<unused, b<<unused)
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
	if ending := r.checkPromise(in, address, b); ending != "" {
		return ending
	}
	owed := r.owed
	r.owed = 0
	var result int64
	switch in.Op {
	case ir.Select:
		if result = r.value(in.D); holds(a, in.Cond, b, in.Type) {
			result = c
		}
	case ir.Compare:
		if holds(a, in.Cond, b, in.Type) {
			result = 1
		}
	case ir.Extent:
		result = r.extents[r.program.StorageOf(in.Ref)]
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
	case ir.Load, ir.LoadUnchecked:
		result = r.memories[r.program.StorageOf(in.Ref)][address]
	case ir.Store, ir.StoreUnchecked:
		r.store(r.program.StorageOf(in.Ref), address, b)
	case ir.Push:
		r.saved = append(r.saved, a)
	case ir.Pop:
		result, r.saved = r.saved[len(r.saved)-1], r.saved[:len(r.saved)-1]
	case ir.Invoke:
		r.invoke(in, a, b, c)
	case ir.Trap:
		if in.Cond.Holds(a, b) {
			return cmp.Or(r.count(owed), fmt.Sprintf("p:%d: error: trap %d %d %d", in.Pos, a, b, c))
		}
	case ir.Tick:
		return r.count(in.Steps())
	case ir.Owe:
		r.owed = in.Steps()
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

func (r *plainRun) count(steps int64) (ending string) {
	if r.steps += steps; r.steps > r.maxSteps {
		r.steps = r.maxSteps
		return "step limit"
	}
	return ""
}

// checkPromise ends the run where generated code would fault.
func (r *plainRun) checkPromise(in *ir.Instr, address, divisor int64) (ending string) {
	switch in.Op {
	case ir.LoadUnchecked, ir.StoreUnchecked:
		if address < 0 || address >= r.extents[r.program.StorageOf(in.Ref)] {
			return fmt.Sprintf("unchecked access to %d", address)
		}
	case ir.DivPositive, ir.RemPositive:
		if divisor <= 0 {
			return fmt.Sprintf("unchecked division by %d", divisor)
		}
	}
	return ""
}

func (r *plainRun) store(memory ir.Ref, address, value int64) {
	const maxExtent = 1 << 12
	r.memories[memory][address] = value
	if address < maxExtent {
		r.extents[memory] = max(r.extents[memory], address+1)
	}
}

func (r *plainRun) invoke(in *ir.Instr, a, b, guard int64) {
	switch {
	case in.C != ir.None && guard == 0:
	case in.Ref == storeService:
		r.store(otherMemory, a, b)
	default:
		fmt.Fprintln(&r.output, a)
	}
}

func (r *plainRun) leave(exit *ir.Exit) *ir.Block {
	switch last := len(r.calls) - 1; exit.Kind {
	case ir.Jump:
		return exit.To
	case ir.Branch:
		if holds(r.value(exit.A), exit.Cond, r.value(exit.B), exit.Type) {
			return exit.To
		}
		return exit.Next
	case ir.Switch:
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
