package compile

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
)

// remainders is the memory that holds each of its addresses modulo the size of a ring.
const remainders ir.Ref = 0

func (c *compiler) declareRing() {
	c.Tape.Reserved = int64(c.Ring)
	if bits.OnesCount32(uint32(c.Ring)) > 1 {
		table := make([]int64, 2*256)
		for i := range table {
			table[i] = int64(i) % int64(c.Ring)
		}
		c.Memories = []ir.Memory{remainders: {Name: "remainders", Reserved: int64(len(table)), Initial: table}}
	}
}

// onRing returns value + offset modulo the size of the ring. Both are from 0 to 255.
func (c *compiler) onRing(value ir.Operand, offset int32) ir.Operand {
	if len(c.Memories) > 0 {
		return c.Load(remainders, value, offset)
	}
	return c.Binary(ir.And, c.Binary(ir.Add, value, c.Const(int64(offset))), c.Const(int64(c.Ring-1)))
}

// address returns where a cell of the current sequence lies on the tape.
func (c *compiler) address(cell int32) (base ir.Operand, offset int32) {
	offset = c.Cell(c.origin + cell)
	if c.Ring > 0 && offset != 0 {
		return c.onRing(c.pointer, offset), 0
	}
	c.widenMargin(offset)
	return c.pointer, offset
}

func (c *compiler) widenMargin(offset int32) {
	c.Tape.Margin = max(c.Tape.Margin, int64(offset), -int64(offset))
}

func (c *compiler) peek(cell int32) ir.Operand { return c.Peek(c.address(cell)) }

func (c *compiler) poke(cell int32, value ir.Operand) {
	base, offset := c.address(cell)
	c.Poke(base, offset, value)
}

// advance moves the variable, but not the origin.
func (c *compiler) advance(distance int32) {
	switch distance = c.Cell(distance); {
	case distance == 0:
	case c.Ring > 0:
		c.Move(c.pointer, c.onRing(c.pointer, distance))
	default:
		c.Increase(c.pointer, int64(distance))
		c.reach(c.pointer, distance)
	}
}

func (c *compiler) reach(address ir.Operand, direction int32) {
	side := ir.Greater
	if direction < 0 {
		side = ir.Less
	}
	c.Emit(ir.Instr{Op: ir.Reach, Cond: side, A: address})
}

// reachIfUsed grows the tape to a far cell if that is not zero. The cell lies in the margin, which is free, but
// a value that a loop has moved there counts toward the memory limit as if the pointer had taken it.
func (c *compiler) reachIfUsed(offset int32) {
	far := c.Binary(ir.Add, c.pointer, c.Const(int64(offset)))
	c.reach(c.Value(ir.Instr{Op: ir.Select, Cond: ir.NotEqual, A: c.Peek(c.pointer, offset), B: c.Const(0), C: far, D: c.pointer}), offset)
}

// catchUp makes the variable point at a cell.
func (c *compiler) catchUp(cell int32) {
	c.advance(c.origin + cell)
	c.origin = c.Cell(-cell)
}

// pointAt makes an address the place of a cell, and so of the language's pointer.
func (c *compiler) pointAt(cell int32, address ir.Operand) {
	c.Move(c.pointer, address)
	c.origin = c.Cell(-cell)
}
