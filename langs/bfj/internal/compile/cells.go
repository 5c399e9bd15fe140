package compile

// This file reads and writes cells. It forwards the result of a command to the next ones on the same cell,
// and stores only the last:
//
//	,+)    becomes    t0 = read(); t1 = t0 + 1; t2 = u8(t1); t3 = t2 >> 1; tape[pointer] = t3

import "github.com/esorun/esorun/internal/engine/ir"

// heldValue is what one cell holds, until the block ends or the variable "pointer" changes.
type heldValue struct {
	offset    int32      // from the variable
	value     ir.Operand // None if no cell is held
	isWrapped bool       // or else it is right only in the bits that a cell keeps
	isStored  bool
}

// holds reports whether a cell's value is the held one.
func (c *compiler) holds(cell int32) bool {
	return c.held.value != ir.None && c.held.offset == c.Cell(c.origin+cell)
}

// hold assigns a cell a value that fits it, but puts off the store.
func (c *compiler) hold(cell int32, value ir.Operand) {
	if !c.holds(cell) {
		c.store()
	}
	c.held = heldValue{offset: c.Cell(c.origin + cell), value: value, isWrapped: true}
}

// store brings the tape up to date.
func (c *compiler) store() {
	if c.held.value != ir.None && !c.held.isStored {
		base, offset := c.address(c.held.offset - c.origin)
		c.Poke(base, offset, c.held.value)
		c.held.isStored = true
	}
}

// release brings the tape up to date, and forgets all temporaries.
func (c *compiler) release() {
	c.store()
	c.held, c.ringAddress = heldValue{}, ringAddress{}
}

func (c *compiler) peek(cell int32) ir.Operand {
	if !c.holds(cell) {
		return c.Peek(c.address(cell))
	}
	if !c.held.isWrapped {
		c.held.value, c.held.isWrapped = c.Builder.Wrap(c.Tape.Type, c.held.value), true
	}
	return c.held.value
}

// peekToBranch returns a cell's value, as the last thing that a block does.
func (c *compiler) peekToBranch(cell int32) ir.Operand {
	c.store()
	if !c.held.isWrapped {
		c.held = heldValue{} // The VM fuses a branch with a Peek, but not with a Wrap.
	}
	return c.peek(cell)
}

func (c *compiler) poke(cell int32, value ir.Operand) {
	c.write(write{op: ir.Poke, cell: cell, value: value})
}

// addend returns the constant that adds an amount to a cell.
func (c *compiler) addend(amount int32) ir.Operand {
	if c.Bits == 64 {
		return c.Const(int64(amount))
	}
	return c.Const(c.Signed(uint32(amount)))
}

// write is a Poke or a Bump of a cell.
type write struct {
	op    ir.Op
	cell  int32
	value ir.Operand
}

func (c *compiler) write(w write) {
	if c.holds(w.cell) {
		if w.op == ir.Bump {
			w.value = c.Binary(ir.Add, c.held.value, w.value)
		}
		c.held = heldValue{offset: c.held.offset, value: w.value}
		return
	}
	base, offset := c.address(w.cell)
	c.Emit(ir.Instr{Op: w.op, A: base, Offset: offset, B: w.value})
	if min(abs(offset), abs(offset-c.destination)) > farCells {
		c.reachIfUsed(offset)
	}
}
