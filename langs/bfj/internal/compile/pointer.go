package compile

import "github.com/esorun/esorun/builder"

// offsetOf returns how far from the tape's pointer a cell of the current sequence lies.
func (c *compiler) offsetOf(cell int32) int { return int(c.Cell(c.origin + cell)) }

func abs(offset int32) int32 { return max(offset, -offset) }

// advance moves the tape's pointer, but not the origin.
func (c *compiler) advance(distance int32) {
	if distance = c.Cell(distance); distance != 0 {
		c.release()
		c.tape.Move(int(distance))
	}
}

// catchUp moves the tape's pointer to a cell.
func (c *compiler) catchUp(cell int32) {
	c.advance(c.origin + cell)
	c.origin = c.Cell(-cell)
}

// pointAt makes an address of the ring the place of a cell, and so of the language's pointer.
func (c *compiler) pointAt(cell int32, address builder.Value) {
	c.release()
	c.tape.MoveTo(address)
	c.origin = c.Cell(-cell)
}
