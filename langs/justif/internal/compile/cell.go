package compile

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
)

var arithmetic = map[byte]ir.Op{'+': ir.Add, '-': ir.Sub, '*': ir.Mul, '/': ir.Div}

// place is a cell, or a character of one, whose address has been worked out.
type place struct {
	cell               *syntax.Cell
	address, character ir.Operand
}

func (c *compiler) locate(cell *syntax.Cell, s scope) place {
	p := place{cell: cell, address: c.evaluate(cell.Address, s)}
	if cell.Character != nil {
		p.character = c.evaluate(cell.Character, s)
	}
	c.at(cell)
	return p
}

// named returns the operand that is the place's cell, if there is one.
func (c *compiler) named(p place) (ir.Operand, bool) {
	if address, isLiteral := c.ConstValue(p.address); isLiteral && 0 <= address && address < int64(c.Cells) {
		return ir.CellAt(int(address)), true
	}
	return ir.None, false
}

// number returns the cell's number, which means nothing while it holds a string.
func (c *compiler) number(p place) ir.Operand {
	if cell, isNamed := c.named(p); isNamed {
		return cell
	}
	return c.Load(cellMemory, p.address, 0)
}

func (c *compiler) setNumber(p place, number ir.Operand) {
	if cell, isNamed := c.named(p); isNamed {
		c.Move(cell, number)
		return
	}
	c.Store(cellMemory, p.address, 0, number)
}

func (c *compiler) tag(p place) ir.Operand {
	if !c.strings.reaches(p.cell) {
		return c.Const(0)
	}
	return c.Load(tagMemory, p.address, 0)
}

// stringTag returns the tag of a cell that has to hold a string.
func (c *compiler) stringTag(p place) ir.Operand {
	c.at(p.cell)
	tag := c.tag(p)
	c.TrapIf(tag, ir.Equal, c.Const(0), cellIsNoString, p.address)
	return tag
}

// read returns the number at a place.
func (c *compiler) read(p place) ir.Operand {
	if p.cell.Character != nil {
		return c.character(c.stringTag(p), p.character)
	}
	c.at(p.cell)
	if c.strings.reaches(p.cell) {
		c.TrapIf(c.tag(p), ir.NotEqual, c.Const(0), cellIsNoNumber, p.address)
	}
	return c.number(p)
}

// character returns a character of a string, or 0 outside it. It needs no branch: an index outside leads
// to the zero that follows the empty string at tag 0.
func (c *compiler) character(tag, index ir.Operand) ir.Operand {
	length, inside := c.Load(lengthView, tag, lengthField), c.Binary(ir.Add, tag, index)
	address := c.Value(ir.Instr{Op: ir.Select, A: index, Cond: ir.Below, B: length, C: inside, D: c.Const(0)})
	return c.Load(heapMemory, address, charactersField)
}

// branchOnCharacter tests the index with a branch of its own. A loop over a string is then one that counts
// up to its length. A number counts as an empty string, which is what the heap has at tag 0.
func (c *compiler) branchOnCharacter(p place, then, otherwise *ir.Block) {
	if c.cursor == ir.None {
		c.cursor = c.NewVariable("cursor")
	}
	tag, inside := c.tag(p), c.NewBlock()
	length := c.Load(lengthView, tag, lengthField)
	c.Emit(ir.Instr{Op: ir.Add, Dst: c.cursor, A: tag, B: p.character})
	c.Branch(p.character, ir.Below, length, inside, otherwise)
	c.Block = inside
	c.Branch(c.Load(heapMemory, c.cursor, charactersField), ir.NotEqual, c.Const(0), then, otherwise)
}

// assign replaces all that a cell holds. The tag goes first, since the address may be this very cell.
func (c *compiler) assign(p place, number, tag ir.Operand) {
	if c.strings.reaches(p.cell) {
		c.Store(tagMemory, p.address, 0, tag)
	}
	c.setNumber(p, number)
}

// copy assigns a cell that may hold a string. The two then share it until one is changed.
func (c *compiler) copy(target, source place, by syntax.Node) {
	number, tag := c.number(source), c.tag(source)
	c.at(by)
	if c.strings.areChanged {
		c.Store(sharedView, tag, sharedField, c.Const(1))
	}
	c.assign(target, number, tag)
}

// update applies the operator of an instruction to the number at a place.
func (c *compiler) update(p place, by syntax.Node, operator byte, value ir.Operand) {
	if p.cell.Character != nil {
		c.updateCharacter(p, by, operator, value)
		return
	}
	if operator == '=' {
		c.at(by)
		c.assign(p, value, c.Const(0))
		return
	}
	result := c.combine(c.read(p), by, operator, value)
	if cell, isNamed := c.named(p); isNamed {
		result.Dst = cell
		c.Emit(result)
		return
	}
	c.setNumber(p, c.Value(result))
}

func (c *compiler) updateCharacter(p place, by syntax.Node, operator byte, value ir.Operand) {
	tag := c.stringTag(p)
	c.TrapIf(p.character, ir.AboveEqual, c.Load(lengthView, tag, lengthField), outsideString, p.address)
	c.at(by)
	c.Emit(ir.Instr{Op: ir.Invoke, Ref: unshareString, A: p.address, C: c.Load(sharedView, tag, sharedField)})
	address := c.Binary(ir.Add, c.tag(p), p.character)
	if operator != '=' {
		value = c.Value(c.combine(c.Load(heapMemory, address, charactersField), by, operator, value))
	}
	c.Store(heapMemory, address, charactersField, value)
}

// combine checks the divisor, and returns the instruction that computes old operator value.
func (c *compiler) combine(old ir.Operand, by syntax.Node, operator byte, value ir.Operand) ir.Instr {
	c.at(by)
	if operator == '/' {
		c.TrapIf(value, ir.Equal, c.Const(0), divisionByZero, ir.None)
	}
	return ir.Instr{Op: arithmetic[operator], A: old, B: value}
}
