// Package vm is the portable back end: a loop in Go that runs a program on every platform, and the
// reference for native code.
package vm

import (
	"github.com/esorun/esorun/internal/engine/machine"
)

// Run runs the machine's program to its end.
func Run(m *machine.Machine) error {
	c := newCode(m)
	for pc := 0; ; {
		pc = c.runFast(pc)
		switch in := &c.instrs[pc]; in.op {
		case opHalt:
			return nil
		case opPush, opCall:
			if err := m.Descend(c.pos(pc)); err != nil {
				return err
			}
		case opPop, opReturn:
			if empty, err := m.Ascend(c.pos(pc)); empty || err != nil {
				return err
			}
		default:
			var err error
			if pc, err = c.runSlow(pc); err != nil {
				return err
			}
		}
	}
}

// runSlow runs the instruction at pc, for which runFast would have had to call a function.
func (c *code) runSlow(pc int) (next int, err error) {
	m, in := c.machine, &c.instrs[pc]
	switch in.op {
	case opSwitch:
		return int(c.starts[m.Program.Blocks[in.n].Exit.Choose(*in.a, 0).ID]), nil
	case opEval:
		*in.dst = in.origin.Eval(*in.a, *in.b)
	default:
		err = m.Execute(in.origin)
		c.relinkIfMoved()
	}
	return pc + 1, err
}

// runFast runs from pc until an instruction needs help, and returns the place of that one. It calls
// no function, because Go would then keep the loop's variables in memory instead of registers.
func (c *code) runFast(pc int) int {
	m, instrs, stack := c.machine, c.instrs, &c.machine.Stack
	for {
		in := &instrs[pc]
		pc++
		switch in.op {
		case opMove:
			*in.dst = *in.a
		case opAdd:
			*in.dst = *in.a + *in.b
		case opSub:
			*in.dst = *in.a - *in.b
		case opMul:
			*in.dst = *in.a * *in.b
		case opDivPower:
			shift := uint(in.n) & 63
			*in.dst = (*in.a + *in.a>>63&(1<<shift-1)) >> shift

		case opLoad64:
			memory, address := m.Memories[in.memory], *in.a+int64(in.n)
			if i := uint64(address - memory.Window.Start); i < uint64(len(memory.I64)) {
				*in.dst = memory.I64[i]
			} else if !memory.Far.Contains(address) {
				*in.dst = 0
			} else {
				return pc - 1
			}
		case opStore64:
			memory, address := m.Memories[in.memory], *in.a+int64(in.n)
			if i := uint64(address - memory.Window.Start); i < uint64(len(memory.I64)) {
				memory.I64[i] = *in.b
			} else if *in.b != 0 || memory.Far.Contains(address) {
				return pc - 1
			}

		case opTrap:
			if in.origin.Cond.Holds(*in.a, *in.b) {
				return pc - 1
			}
		case opInvoke:
			if in.a == nil || *in.a != 0 {
				return pc - 1
			}
		case opTick:
			if m.Fuel--; m.Fuel < 0 {
				return pc - 1
			}

		case opJump:
			pc = int(in.n)
		case opIfEqual:
			if *in.a == *in.b {
				pc = int(in.n)
			}
		case opIfNotEqual:
			if *in.a != *in.b {
				pc = int(in.n)
			}
		case opIfLess:
			if *in.a < *in.b {
				pc = int(in.n)
			}
		case opIfAtLeast:
			if *in.a >= *in.b {
				pc = int(in.n)
			}
		case opIfBelow:
			if uint64(*in.a) < uint64(*in.b) {
				pc = int(in.n)
			}
		case opIfNotBelow:
			if uint64(*in.a) >= uint64(*in.b) {
				pc = int(in.n)
			}

		case opPush:
			if !stack.TryPush(*in.a) {
				return pc - 1
			}
		case opCall:
			if !stack.TryPush(int64(pc)) {
				return pc - 1
			}
			pc = int(in.n)
		case opPop:
			saved, ok := stack.TryPop()
			if !ok {
				return pc - 1
			}
			*in.dst = saved
		case opReturn:
			saved, ok := stack.TryPop()
			if !ok {
				return pc - 1
			}
			pc = int(saved)

		default:
			return pc - 1
		}
	}
}
