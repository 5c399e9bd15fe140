package vm

import (
	"math/bits"
	"sort"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
)

// code is a program linked to one machine.
type code struct {
	machine *machine.Machine
	instrs  []instr
	starts  []int64   // by block ID
	tables  [][]int64 // for each opSwitchDense, where its cases start

	// Where cell 0 and the tape were at the time of linking.
	cells *int64
	tape  machine.Span
}

func newCode(m *machine.Machine) *code {
	c := &code{machine: m, instrs: make([]instr, 0, m.Program.Size()), starts: make([]int64, len(m.Program.Blocks))}
	c.link() // Once to learn where the blocks start,
	c.link() // and once to jump there.
	return c
}

// relinkIfMoved follows the cells and the tape when they have grown. Each instruction keeps its place.
func (c *code) relinkIfMoved() {
	if cells, tape := c.placement(); cells != c.cells || tape != c.tape {
		c.link()
	}
}

func (c *code) placement() (cells *int64, tape machine.Span) {
	if c.machine.Program.Cells > 0 {
		cells = c.machine.Place(ir.CellAt(0))
	}
	if declared := c.machine.Program.Tape; declared != nil {
		low, high := c.machine.Tape.Bounds()
		tape = machine.Span{Start: low - declared.Margin, Length: uint64(high - low + 1 + 2*declared.Margin)}
	}
	return cells, tape
}

func (c *code) link() {
	program := c.machine.Program
	c.cells, c.tape = c.placement()
	c.tables = nil
	c.instrs = c.instrs[:0]
	for _, block := range program.Blocks {
		c.starts[block.ID] = int64(len(c.instrs))
		for i := range block.Instrs {
			in := &block.Instrs[i]
			if c.instrs = append(c.instrs, c.translate(in)); in.Op == ir.Select {
				c.instrs = append(c.instrs, instr{a: c.input(in.C), b: c.input(in.D)})
			}
		}
		c.appendExit(block)
	}
}

var zero int64

func (c *code) input(operand ir.Operand) *int64 {
	if operand == ir.None {
		return &zero
	}
	return c.machine.Place(operand)
}

var opcodes = [...]opcode{
	ir.Move: opMove, ir.Add: opAdd, ir.Sub: opSub, ir.Mul: opMul, ir.Div: opDiv, ir.Rem: opRem,
	ir.And: opAnd, ir.Shift: opShift, ir.Compare: opCompare, ir.Select: opSelect, ir.Wrap: opMask,
	ir.Peek: opPeek, ir.Seek: opSeek, ir.Poke: opPoke, ir.Bump: opBump, ir.Reach: opReachUp,
	ir.Load: opLoad, ir.Store: opStore, ir.Push: opPush, ir.Pop: opPop,
	ir.Trap: opTrap, ir.Invoke: opInvoke, ir.Tick: opTick,
}

func (c *code) translate(in *ir.Instr) instr {
	out := instr{
		op: opcodes[in.Op], memory: in.Ref, n: int64(in.Offset), origin: in,
		dst: c.machine.Place(in.Dst), a: c.input(in.A), b: c.input(in.B),
	}
	switch in.Op {
	case ir.Div, ir.Rem:
		if divisor, _ := c.machine.Program.ConstValue(in.B); divisor > 0 && bits.OnesCount64(uint64(divisor)) == 1 {
			out.op, out.n = out.op+opDivPower-opDiv, int64(bits.TrailingZeros64(uint64(divisor)))
		}
	case ir.Wrap:
		if out.n = in.Type.Wrap(-1); in.Type == ir.I32 {
			out.op = opWrap32
		}
	case ir.Peek, ir.Seek, ir.Poke, ir.Bump:
		out.n -= c.tape.Start
	case ir.Reach:
		low, high := c.machine.Tape.Bounds()
		if out.n = high; in.Cond == ir.Less {
			out.op, out.n = opReachDown, low
		}
	case ir.Invoke:
		out.a = c.machine.Place(in.C)
	}
	return out
}

func (c *code) appendExit(block *ir.Block) {
	exit := &block.Exit
	next := exit.Next
	switch exit.Kind {
	case ir.Jump:
		next = exit.To
	case ir.Branch:
		cond, taken, other := exit.Arrange(block.ID + 1)
		c.instrs, next = append(c.instrs, c.branch(cond, exit, taken)), other
	case ir.Call:
		c.instrs = append(c.instrs, instr{op: opCall, n: c.starts[exit.To.ID]})
	case ir.Switch:
		c.instrs, next = append(c.instrs, c.choice(block)), nil
	case ir.Return:
		c.instrs = append(c.instrs, instr{op: opReturn})
	case ir.Halt:
		c.instrs = append(c.instrs, instr{op: opHalt})
	}
	if next != nil && next.ID != block.ID+1 {
		c.instrs = append(c.instrs, instr{op: opJump, n: c.starts[next.ID]})
	}
}

// choice translates a switch.
func (c *code) choice(block *ir.Block) instr {
	const maxSparsity = 4
	exit := &block.Exit
	if count := len(exit.Cases); count == 0 || uint64(exit.Cases[count-1].Value-exit.Cases[0].Value) >= maxSparsity*uint64(count) {
		return instr{op: opSwitch, a: c.input(exit.A), n: int64(block.ID)}
	}
	first, otherwise := exit.Cases[0].Value, c.starts[exit.Next.ID]
	var table []int64
	for _, arm := range exit.Cases {
		for int64(len(table)) < arm.Value-first {
			table = append(table, otherwise)
		}
		table = append(table, c.starts[arm.To.ID])
	}
	c.tables = append(c.tables, append(table, otherwise))
	return instr{op: opSwitchDense, a: c.input(exit.A), b: &first, n: int64(len(c.tables) - 1)}
}

var branchOpcodes = map[ir.Cond]opcode{
	ir.Equal: opIfEqual, ir.NotEqual: opIfNotEqual,
	ir.Less: opIfLess, ir.GreaterEqual: opIfAtLeast,
	ir.Below: opIfBelow, ir.AboveEqual: opIfNotBelow,
	ir.NoBits: opIfNoBits, ir.AnyBits: opIfAnyBits,
}

func (c *code) branch(cond ir.Cond, exit *ir.Exit, to *ir.Block) instr {
	a, b := c.input(exit.A), c.input(exit.B)
	if _, exists := branchOpcodes[cond]; !exists {
		cond, a, b = cond.Mirrored(), b, a
	}
	return instr{op: branchOpcodes[cond], a: a, b: b, n: c.starts[to.ID]}
}

// pos returns the source position of the instruction at pc.
func (c *code) pos(pc int) ir.Pos {
	if origin := c.instrs[pc].origin; origin != nil {
		return origin.Pos
	}
	after := sort.Search(len(c.starts), func(id int) bool { return int(c.starts[id]) > pc })
	return c.machine.Program.Blocks[after-1].Exit.Pos
}
