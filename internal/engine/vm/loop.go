package vm

import "github.com/esorun/esorun/internal/engine/machine"

// runFast runs from pc until an instruction needs help, and returns the place of that one. It calls
// no function, because Go would then keep the loop's variables in memory instead of registers.
func runFast[E machine.Element](c *code, tape []E, pc int) int {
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
		case opDiv:
			if divisor := *in.b; divisor != 0 {
				*in.dst = *in.a / divisor
			} else {
				*in.dst = 0
			}
		case opRem:
			if divisor := *in.b; divisor != 0 {
				*in.dst = *in.a % divisor
			} else {
				*in.dst = 0
			}
		case opRemPower:
			mask := int64(1)<<(in.n&63) - 1
			bias := *in.a >> 63 & mask
			*in.dst = (*in.a+bias)&mask - bias
		case opDivPower:
			shift := uint(in.n) & 63
			*in.dst = (*in.a + *in.a>>63&(1<<shift-1)) >> shift
		case opAnd:
			*in.dst = *in.a & *in.b
		case opShift:
			*in.dst = *in.a >> (*in.b & 63)
		case opMask:
			*in.dst = *in.a & in.n
		case opWrap32:
			*in.dst = int64(int32(*in.a))
		case opCompare:
			var truth int64
			if in.origin.Cond.Holds(*in.a, *in.b) {
				truth = 1
			}
			*in.dst = truth
		case opSelect:
			then, chosen := *instrs[pc].a, *instrs[pc].b
			if in.origin.Cond.Holds(*in.a, *in.b) {
				chosen = then
			}
			*in.dst = chosen
			pc++

		case opPeek:
			*in.dst = int64(tape[*in.a+in.n])
		case opPoke:
			tape[*in.a+in.n] = E(*in.b)
		case opBump:
			tape[*in.a+in.n] += E(*in.b)
		case opSeek:
			i, stride := *in.a+in.n, *in.b
			for end := i + stride*m.Program.Constants[in.origin.C.Index()]; i != end && tape[i] != 0; {
				i += stride
			}
			*in.dst = i - in.n
		case opReachDown:
			if *in.a < in.n {
				return pc - 1
			}
		case opReachUp:
			if *in.a > in.n {
				return pc - 1
			}

		case opLoad:
			memory, address := m.Memories[in.memory], *in.a+in.n
			if i := uint64(address - memory.Window.Start); i < uint64(len(memory.Elements)) {
				*in.dst = memory.Elements[i]
			} else if !memory.Far.Contains(address) {
				*in.dst = 0
			} else {
				return pc - 1
			}
		case opStore:
			memory, address := m.Memories[in.memory], *in.a+in.n
			if i := uint64(address - memory.Window.Start); i < uint64(len(memory.Elements)) {
				memory.Elements[i] = *in.b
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
		case opIfNoBits:
			if *in.a&*in.b == 0 {
				pc = int(in.n)
			}
		case opIfAnyBits:
			if *in.a&*in.b != 0 {
				pc = int(in.n)
			}
		case opSwitchDense:
			table := c.tables[in.n]
			pc = int(table[min(uint64(*in.a-*in.b), uint64(len(table)-1))])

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
