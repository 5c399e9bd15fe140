package vm

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

// runFast runs from an instruction until one needs help, and returns that one with the fuel that is left.
// If the fuel is negative, its tick is what needs help, and it has not run.
//
// It calls no function, because Go would then keep the loop's variables in memory instead of registers.
func runFast[E machine.Element](c *code, tape []E, in *instr, fuel int64) (*instr, int64) {
	for {
		if fuel -= int64(in.ticks); fuel < 0 {
			return in, fuel
		}
		switch in.op {
		case opNothing:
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
			if in.cond.Holds(*in.a, *in.b) {
				truth = 1
			}
			*in.dst = truth
		case opSelect:
			then, chosen := *in.next().a, *in.next().b
			if in.cond.Holds(*in.a, *in.b) {
				chosen = then
			}
			*in.dst = chosen
			in = in.next()

		case opPeek:
			*in.dst = int64(tape[*in.a+in.n])
		case opTake:
			take(in, tape)
		case opPoke:
			tape[*in.a+in.n] = E(*in.b)
		case opBump:
			tape[*in.a+in.n] += E(*in.b)
		case opPokeLine:
			tape[*in.a+in.n] = E(in.line())
		case opBumpLine:
			tape[*in.a+in.n] += E(in.line())
		case opAdvance:
			if !c.arrive(in, *in.a+in.n) {
				return in, fuel
			}
		case opSeek:
			if !c.arrive(in, seek(in, tape)) {
				return in, fuel
			}
		case opIfTape:
			in = ifTape(in, tape)
			continue

		case opLoad:
			memory, address := c.machine.Memories[in.ref], *in.a+in.n
			if i := uint64(address - memory.Window.Start); i < uint64(len(memory.Elements)) {
				*in.dst = memory.Elements[i]
			} else if !memory.Far.Contains(address) {
				*in.dst = 0
			} else {
				return in, fuel
			}
		case opStore:
			memory, address := c.machine.Memories[in.ref], *in.a+in.n
			if i := uint64(address - memory.Window.Start); i < uint64(len(memory.Elements)) {
				memory.Elements[i] = *in.b
			} else if *in.b != 0 || memory.Far.Contains(address) {
				return in, fuel
			}
		case opTrap:
			if in.cond.Holds(*in.a, *in.b) {
				return in, fuel
			}
		case opInvoke:
			if in.a == nil || *in.a != 0 {
				return in, fuel
			}
		case opRead:
			if c.read == len(c.window.In) {
				return in, fuel
			}
			*in.dst = int64(c.window.In[c.read])
			c.read++
		case opWrite:
			if c.written == len(c.window.Out) {
				return in, fuel
			}
			c.window.Out[c.written] = byte(*in.a)
			c.written++

		case opJump:
			in = in.to
			continue
		case opIfEqual:
			in = in.branch(*in.a == *in.b)
			continue
		case opIfNotEqual:
			in = in.branch(*in.a != *in.b)
			continue
		case opIfLess:
			in = in.branch(*in.a < *in.b)
			continue
		case opIfAtLeast:
			in = in.branch(*in.a >= *in.b)
			continue
		case opIfBelow:
			in = in.branch(uint64(*in.a) < uint64(*in.b))
			continue
		case opIfNotBelow:
			in = in.branch(uint64(*in.a) >= uint64(*in.b))
			continue
		case opIfNoBits:
			in = in.branch(*in.a&*in.b == 0)
			continue
		case opIfAnyBits:
			in = in.branch(*in.a&*in.b != 0)
			continue
		case opSwitchDense:
			table := c.tables[in.n]
			in = &c.instrs[table[min(uint64(*in.a-*in.b), uint64(len(table)-1))]]
			continue

		case opPush:
			if !c.machine.Stack.TryPush(*in.a) {
				return in, fuel
			}
		case opCall:
			if !c.machine.Stack.TryPush(in.n) {
				return in, fuel
			}
			in = in.to
			continue
		case opPop:
			saved, ok := c.machine.Stack.TryPop()
			if !ok {
				return in, fuel
			}
			*in.dst = saved
		case opReturn:
			saved, ok := c.machine.Stack.TryPop()
			if !ok {
				return in, fuel
			}
			in = &c.instrs[saved]
			continue

		case opSteps:
			if c.stepsLeft < in.n || c.depth(in) < c.leastDepth {
				return in, fuel
			}
			c.stepsLeft -= in.n
		case opWatch:
			if *in.a != *in.b {
				return in, fuel
			}
		case opWatchTape:
			if int64(tape[in.n]) != *in.b {
				return in, fuel
			}
		case opEnter:
			depth := len(c.calls)
			if depth == cap(c.calls) || !c.machine.Stack.TryPush(in.n) {
				return in, fuel
			}
			c.calls = c.calls[:depth+1]
			c.calls[depth] = ir.Pos(in.factor)
			in = in.to
			continue
		case opLeave:
			saved, ok := c.machine.Stack.TryPop()
			if !ok {
				return in, fuel
			}
			c.calls = c.calls[:len(c.calls)-1]
			c.returnTo = returnAddress(saved).block()
			if start := c.starts[c.returnTo]; start != unlinked {
				in = &c.instrs[start]
				continue
			}

		case opTakeThenBump:
			take(in, tape)
			in = in.next()
			tape[*in.a+in.n] += E(*in.b)
		case opTakeThenBumpLine:
			take(in, tape)
			in = in.next()
			tape[*in.a+in.n] += E(in.line())
		case opBumpThenIfTape:
			tape[*in.a+in.n] += E(*in.b)
			in = ifTape(in.next(), tape)
			continue
		case opAdvanceThenIfTape:
			if !c.arrive(in, *in.a+in.n) {
				return in, fuel
			}
			in = ifTape(in.next(), tape)
			continue
		case opSeekThenIfTape:
			if !c.arrive(in, seek(in, tape)) {
				return in, fuel
			}
			in = ifTape(in.next(), tape)
			continue
		case opAddThenWrap32:
			*in.dst = *in.a + *in.b
			in = in.next()
			*in.dst = int64(int32(*in.a))
		case opAddThenAdd:
			*in.dst = *in.a + *in.b
			in = in.next()
			*in.dst = *in.a + *in.b
		case opAddThenIfLess, opAddThenIfAtLeast:
			*in.dst = *in.a + *in.b
			isLess := in.op == opAddThenIfLess
			in = in.next()
			if fuel -= int64(in.ticks); fuel < 0 {
				return in, fuel
			}
			in = in.branch(*in.a < *in.b == isLess)
			continue

		default:
			return in, fuel
		}
		in = in.next()
	}
}

// Go inlines all of the following.

func (in *instr) branch(isTaken bool) *instr {
	if isTaken {
		return in.to
	}
	return in.next()
}

func (in *instr) line() int64 {
	value := *in.b*int64(in.factor) + int64(in.addend)
	*in.dst = value
	return value
}

// arrive stores an address of the tape, and reports whether the tape is long enough for it.
func (c *code) arrive(in *instr, address int64) bool {
	*in.dst = address
	return c.safe.Contains(address)
}

// depth returns the least depth of the steps of an opSteps, as an [sdk.StepFunc] gets it.
func (c *code) depth(steps *instr) int { return len(c.calls)*(sdk.MaxNesting+1) + int(steps.factor) }

func take[E machine.Element](in *instr, tape []E) {
	element := &tape[*in.a+in.n]
	*in.dst, *element = int64(*element), 0
}

func seek[E machine.Element](in *instr, tape []E) int64 {
	i, stride := *in.a+in.n, int64(in.factor)
	end := i + int64(in.addend)
	for i += stride; tape[i] != 0 && i != end; {
		i += stride
	}
	return i - in.n
}

func ifTape[E machine.Element](in *instr, tape []E) *instr {
	if tape[*in.a+in.n] != 0 {
		return in.to
	}
	return in.otherwise
}
