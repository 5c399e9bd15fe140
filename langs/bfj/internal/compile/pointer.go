package compile

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
)

// maxRing is how many cells a byte can address.
const maxRing = 256

// remainders is the memory that holds each of its addresses modulo the size of a ring.
const remainders ir.Ref = 0

func (c *compiler) declareRing() {
	c.Tape.Reserved = min(int64(c.Ring), reservedCells)
	if c.Ring > reservedCells {
		c.reach(c.Const(int64(c.Ring-1)), +1) // The rest counts toward the memory limit.
	}
	if c.Ring < maxRing && !c.isRingPowerOfTwo() {
		table := make([]int64, 2*maxRing)
		for i := range table {
			table[i] = int64(i) % int64(c.Ring)
		}
		c.Memories = []ir.Memory{remainders: {Name: "remainders", Reserved: int64(len(table)), Initial: table}}
	}
}

func (c *compiler) isRingPowerOfTwo() bool { return bits.OnesCount32(uint32(c.Ring)) == 1 }

// onRing returns value + offset modulo the size of the ring. Each is a byte, or else an address on the ring.
func (c *compiler) onRing(value ir.Operand, offset int32) ir.Operand {
	if len(c.Memories) > 0 {
		return c.Load(remainders, value, offset)
	}
	if offset != 0 {
		value = c.Binary(ir.Add, value, c.Const(int64(offset)))
	} else if c.Ring == maxRing {
		return value
	}
	if !c.isRingPowerOfTwo() {
		size := c.Const(int64(c.Ring))
		return c.Value(ir.Instr{Op: ir.Select, Cond: ir.Less, A: value, B: size, C: value, D: c.Binary(ir.Sub, value, size)})
	}
	return c.Binary(ir.And, value, c.Const(int64(c.Ring-1)))
}

// ringAddress is the last address on a ring that has been computed, since the next is often the same.
type ringAddress struct {
	offset  int32 // from the variable "pointer", or 0 if there is none
	address ir.Operand
}

// address returns where a cell of the current sequence lies on the tape.
func (c *compiler) address(cell int32) (base ir.Operand, offset int32) {
	offset = c.Cell(c.origin + cell)
	if c.Ring > 0 && offset != 0 {
		if c.ringAddress.offset != offset {
			c.ringAddress = ringAddress{offset: offset, address: c.onRing(c.pointer, offset)}
		}
		return c.ringAddress.address, 0
	}
	c.widenMargin(offset)
	return c.pointer, offset
}

func (c *compiler) widenMargin(offset int32) {
	c.Tape.Margin = max(c.Tape.Margin, int64(abs(offset)))
}

func abs(offset int32) int32 { return max(offset, -offset) }

// advance moves the variable, but not the origin.
func (c *compiler) advance(distance int32) {
	distance = c.Cell(distance)
	if distance == 0 {
		return
	}
	c.release()
	if c.Ring > 0 {
		c.Move(c.pointer, c.onRing(c.pointer, distance))
		return
	}
	c.Increase(c.pointer, int64(distance))
	c.reach(c.pointer, distance)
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
	c.release()
	c.Move(c.pointer, address)
	c.origin = c.Cell(-cell)
}
