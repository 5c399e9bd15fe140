package compile

import (
	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
)

var arithmetic = map[byte]builder.Op{'+': builder.Add, '-': builder.Sub, '*': builder.Mul, '/': builder.Div}

// place is a cell, or a character of one, whose address has been worked out.
type place struct {
	cell               *syntax.Cell
	address, character builder.Value
}

func (c *compiler) locate(cell *syntax.Cell, s scope) place {
	p := place{cell: cell, address: c.evaluate(cell.Address, s)}
	if cell.Character != nil {
		p.character = c.evaluate(cell.Character, s)
	}
	c.at(cell)
	return p
}

// cellAt returns the variable that is the place's cell, if there is one.
func (c *compiler) cellAt(p place) (builder.Value, bool) {
	if address, isLiteral := p.address.Const(); isLiteral && 0 <= address && address < int64(c.named) {
		return c.cells.Cell(int(address)), true
	}
	return builder.Value{}, false
}

// number returns the cell's number, which means nothing while it holds a string.
func (c *compiler) number(p place) builder.Value {
	if cell, isNamed := c.cellAt(p); isNamed {
		return cell
	}
	return c.cells.Load(p.address)
}

func (c *compiler) setNumber(p place, number builder.Value) {
	if cell, isNamed := c.cellAt(p); isNamed {
		c.Set(cell, number)
		return
	}
	c.cells.Store(p.address, number)
}

func (c *compiler) tag(p place) builder.Value {
	if !c.strings.reaches(p.cell) {
		return c.Const(0)
	}
	return c.tags.Load(p.address)
}

// stringTag returns the tag of a cell that has to hold a string.
func (c *compiler) stringTag(p place) builder.Value {
	c.at(p.cell)
	tag := c.tag(p)
	c.FailIf(tag, builder.Equal, c.Const(0), c.cellIsNoString, p.address)
	return tag
}

// read returns the number at a place.
func (c *compiler) read(p place) builder.Value {
	if p.cell.Character != nil {
		return c.character(c.stringTag(p), p.character)
	}
	c.at(p.cell)
	if c.strings.reaches(p.cell) {
		c.FailIf(c.tag(p), builder.NotEqual, c.Const(0), c.cellIsNoNumber, p.address)
	}
	return c.number(p)
}

// character returns a character of a string, or 0 outside it. It needs no branch: an index outside leads
// to the zero that follows the empty string at tag 0.
func (c *compiler) character(tag, index builder.Value) builder.Value {
	length, inside := c.lengths.Load(tag), c.Binary(builder.Add, tag, index)
	address := c.Select(index, builder.Below, length, inside, c.Const(0))
	return c.characters.Load(address)
}

// branchOnCharacter tests the index with a branch of its own. A loop over a string is then one that counts
// up to its length. A number counts as an empty string, which is what the heap has at tag 0.
func (c *compiler) branchOnCharacter(p place, then, otherwise builder.Label) {
	if c.cursor == (builder.Value{}) {
		c.cursor = c.NewVariable("cursor", builder.Int64)
	}
	tag, inside := c.tag(p), c.NewLabel()
	length := c.lengths.Load(tag)
	c.Set(c.cursor, c.Binary(builder.Add, tag, p.character))
	c.Branch(p.character, builder.Below, length, inside, otherwise)
	c.Place(inside)
	c.Branch(c.characters.Load(c.cursor), builder.NotEqual, c.Const(0), then, otherwise)
}

// assign replaces all that a cell holds. The tag goes first, since the address may be this very cell.
func (c *compiler) assign(p place, number, tag builder.Value) {
	if c.strings.reaches(p.cell) {
		c.tags.Store(p.address, tag)
	}
	c.setNumber(p, number)
}

// copy assigns a cell that may hold a string. The two then share it until one is changed.
func (c *compiler) copy(target, source place, by syntax.Node) {
	number, tag := c.number(source), c.tag(source)
	c.at(by)
	if c.strings.areChanged {
		c.shared.Store(tag, c.Const(1))
	}
	c.assign(target, number, tag)
}

// update applies the operator of an instruction to the number at a place.
func (c *compiler) update(p place, by syntax.Node, operator byte, value builder.Value) {
	if p.cell.Character != nil {
		c.updateCharacter(p, by, operator, value)
		return
	}
	if operator == '=' {
		c.at(by)
		c.assign(p, value, c.Const(0))
		return
	}
	c.setNumber(p, c.combine(c.read(p), by, operator, value))
}

func (c *compiler) updateCharacter(p place, by syntax.Node, operator byte, value builder.Value) {
	tag := c.stringTag(p)
	c.FailIf(p.character, builder.AboveEqual, c.lengths.Load(tag), c.outsideString, p.address)
	c.at(by)
	c.InvokeIf(c.shared.Load(tag), c.unshareString, p.address)
	address := c.Binary(builder.Add, c.tag(p), p.character)
	if operator != '=' {
		value = c.combine(c.characters.Load(address), by, operator, value)
	}
	c.characters.Store(address, value)
}

// combine checks the divisor, and returns old operator value.
func (c *compiler) combine(old builder.Value, by syntax.Node, operator byte, value builder.Value) builder.Value {
	c.at(by)
	if operator == '/' {
		c.FailIf(value, builder.Equal, c.Const(0), c.divisionByZero)
	}
	return c.Binary(arithmetic[operator], old, value)
}
