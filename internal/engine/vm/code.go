package vm

import (
	"math/bits"
	"sort"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
)

type opcode uint8

// The opcodes, with the fields that each uses. One that can take a slow path also has its origin.
const (
	opMove       opcode = iota // dst, a
	opAdd                      // dst, a, b
	opSub                      // dst, a, b
	opMul                      // dst, a, b
	opDivPower                 // dst, a: divides by 1<<n
	opEval                     // dst, a, b, origin: any other pure instruction
	opLoad64                   // dst, a, memory, n: the offset
	opLoad                     // the same for narrower elements
	opStore64                  // a, b, memory, n: the offset
	opStore                    // the same for narrower elements
	opPush                     // a
	opPop                      // dst
	opTrap                     // a, b, origin
	opInvoke                   // a: the guard, or nil; origin
	opTick                     //
	opJump                     // n: the target
	opIfEqual                  // a, b, n: the target
	opIfNotEqual               // likewise
	opIfLess                   // likewise
	opIfAtLeast                // likewise
	opIfBelow                  // likewise, without sign
	opIfNotBelow               // likewise, without sign
	opSwitch                   // a, n: the ID of the block that ends in it
	opCall                     // n: the target
	opReturn                   //
	opHalt                     //
)

// instr points straight at its operands, so that constants, variables and cells need neither
// opcodes of their own nor bounds checks.
type instr struct {
	op        opcode
	memory    ir.Ref
	n         int32
	dst, a, b *int64
	origin    *ir.Instr
}

// code is a program linked to one machine.
type code struct {
	machine *machine.Machine
	instrs  []instr
	starts  []int32 // by block ID
	cells   *int64  // where cell 0 was at the time of linking
}

func newCode(m *machine.Machine) *code {
	c := &code{machine: m, instrs: make([]instr, 0, m.Program.Size()), starts: make([]int32, len(m.Program.Blocks))}
	c.link() // Once to learn where the blocks start,
	c.link() // and once to jump there.
	return c
}

// relinkIfMoved follows the cells when their memory has grown. Each instruction keeps its place.
func (c *code) relinkIfMoved() {
	if c.cells != nil && c.cells != c.machine.Place(ir.CellAt(0)) {
		c.link()
	}
}

func (c *code) link() {
	program := c.machine.Program
	if program.Cells > 0 {
		c.cells = c.machine.Place(ir.CellAt(0))
	}
	c.instrs = c.instrs[:0]
	for _, block := range program.Blocks {
		c.starts[block.ID] = int32(len(c.instrs))
		for i := range block.Instrs {
			c.instrs = append(c.instrs, c.translate(&block.Instrs[i]))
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
	ir.Move: opMove, ir.Add: opAdd, ir.Sub: opSub, ir.Mul: opMul,
	ir.Div: opEval, ir.Rem: opEval, ir.Compare: opEval, ir.Wrap: opEval,
	ir.Load: opLoad, ir.Store: opStore, ir.Push: opPush, ir.Pop: opPop,
	ir.Trap: opTrap, ir.Invoke: opInvoke, ir.Tick: opTick,
}

func (c *code) translate(in *ir.Instr) instr {
	program := c.machine.Program
	out := instr{
		op: opcodes[in.Op], memory: in.Ref, n: in.Offset, origin: in,
		dst: c.machine.Place(in.Dst), a: c.input(in.A), b: c.input(in.B),
	}
	divisor, _ := program.ConstValue(in.B)
	switch {
	case in.Op == ir.Div && divisor > 0 && bits.OnesCount64(uint64(divisor)) == 1:
		out.op, out.n = opDivPower, int32(bits.TrailingZeros64(uint64(divisor)))
	case in.Op == ir.Load && program.Memories[in.Ref].Type == ir.I64:
		out.op = opLoad64
	case in.Op == ir.Store && program.Memories[in.Ref].Type == ir.I64:
		out.op = opStore64
	case in.Op == ir.Invoke:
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
		c.instrs, next = append(c.instrs, instr{op: opSwitch, a: c.input(exit.A), n: int32(block.ID)}), nil
	case ir.Return:
		c.instrs = append(c.instrs, instr{op: opReturn})
	case ir.Halt:
		c.instrs = append(c.instrs, instr{op: opHalt})
	}
	if next != nil && next.ID != block.ID+1 {
		c.instrs = append(c.instrs, instr{op: opJump, n: c.starts[next.ID]})
	}
}

var branchOpcodes = map[ir.Cond]opcode{
	ir.Equal: opIfEqual, ir.NotEqual: opIfNotEqual,
	ir.Less: opIfLess, ir.GreaterEqual: opIfAtLeast,
	ir.Below: opIfBelow, ir.AboveEqual: opIfNotBelow,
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
