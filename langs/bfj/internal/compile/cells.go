package compile

// This file reads and writes cells. It forwards the result of a command to the next ones on the same cell,
// and stores only the last:
//
//	,+)    becomes    t0 = read(); t1 = t0 + 1; t2 = u8(t1); t3 = t2 >> 1; tape[pointer] = t3

import "github.com/esorun/esorun/builder"

// heldValue is what one cell holds, until the next label or move of the tape's pointer.
type heldValue struct {
	offset    int32         // from that pointer
	value     builder.Value // none if no cell is held
	isWrapped bool          // or else it is right only in the bits that a cell keeps
	isStored  bool
}

// holds reports whether a cell's value is the held one.
func (c *compiler) holds(cell int32) bool {
	return c.held.value != none && c.held.offset == c.Cell(c.origin+cell)
}

// hold assigns a cell a value that fits it, but puts off the store.
func (c *compiler) hold(cell int32, value builder.Value) {
	if !c.holds(cell) {
		c.store()
	}
	c.held = heldValue{offset: c.Cell(c.origin + cell), value: value, isWrapped: true}
}

// store brings the tape up to date.
func (c *compiler) store() {
	if c.held.value != none && !c.held.isStored {
		c.tape.Store(int(c.held.offset), c.held.value)
		c.held.isStored = true
	}
}

// release brings the tape up to date, and forgets all temporaries.
func (c *compiler) release() {
	c.store()
	c.held = heldValue{}
}

func (c *compiler) peek(cell int32) builder.Value {
	if !c.holds(cell) {
		return c.tape.Load(c.offsetOf(cell))
	}
	if !c.held.isWrapped {
		c.held.value, c.held.isWrapped = c.Builder.Wrap(c.cellType, c.held.value), true
	}
	return c.held.value
}

// peekToBranch returns a cell's value, as the last thing that a block does.
func (c *compiler) peekToBranch(cell int32) builder.Value {
	c.store()
	if !c.held.isWrapped {
		c.held = heldValue{} // The VM fuses a branch with a load, but not with a wrap.
	}
	return c.peek(cell)
}

func (c *compiler) poke(cell int32, value builder.Value) {
	c.write(write{cell: cell, value: value})
}

// addend returns the constant that adds an amount to a cell.
func (c *compiler) addend(amount int32) builder.Value {
	if c.Bits == 64 {
		return c.Const(int64(amount))
	}
	return c.Const(c.Signed(uint32(amount)))
}

// write assigns a cell, or adds to it.
type write struct {
	adds  bool
	cell  int32
	value builder.Value
}

func (c *compiler) write(w write) {
	if c.holds(w.cell) {
		if w.adds {
			w.value = c.Binary(builder.Add, c.held.value, w.value)
		}
		c.held = heldValue{offset: c.held.offset, value: w.value}
		return
	}
	offset := c.Cell(c.origin + w.cell)
	if c.blockLength++; w.adds {
		c.tape.Add(int(offset), w.value)
	} else {
		c.tape.Store(int(offset), w.value)
	}
	if min(abs(offset), abs(offset-c.destination)) > farCells {
		c.tape.Charge(int(offset)) // A loop has moved a value there, as if the pointer had taken it.
	}
}
