package compile

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/just/internal/syntax"
)

// The memories. The first three are by cell, and the last two are kept only if positions are dynamic.
const (
	cellMemory     = ir.CellMemory + iota
	unsetMemory    // 1 until the variable's DEF has run
	positionMemory // its position; the element after the last counts the variables that exist
	ownerMemory    // by position: one more than the variable's cell, or 0
)

// variables gives each variable a cell. A variable's position is the number of those that were created before
// it. The early ones, which MAIN creates before it first branches or calls, have their positions as their cells.
type variables struct {
	cellOf []int    // by the variable's number in the source
	names  []string // by cell
	early  int      // how many

	// isDynamic is set if the run has to keep track of positions. Otherwise the program never asks for
	// one, or only once all its variables exist.
	isDynamic bool

	alwaysExists []bool // by cell: it is early, and its DEF has been compiled
}

func (c *compiler) declareVariables() {
	count := len(c.source.Variables.List)
	v := &c.variables
	*v = variables{cellOf: slices.Repeat([]int{-1}, count), alwaysExists: make([]bool, count), isDynamic: c.isExact}
	if !c.isExact {
		c.placeEarlyVariables()
	}
	for number := range count {
		v.place(c.source, number)
	}
	c.Cells = count
	c.Memories = []ir.Memory{
		cellMemory:     {Name: "cells", Type: ir.I32, Reserved: int64(count)},
		unsetMemory:    {Name: "unset", Type: ir.U8, IsPrivate: true, Reserved: int64(count), Initial: slices.Repeat([]int64{1}, count)},
		positionMemory: {Name: "positions", Type: ir.I32, Reserved: int64(count) + 1},
		ownerMemory:    {Name: "owners", Type: ir.I32, Reserved: int64(count)},
	}
	c.Arrays = c.guessArrays()
}

// place gives a variable the next cell unless it has one, and reports whether it did.
func (v *variables) place(source *syntax.Program, number int) bool {
	if v.cellOf[number] >= 0 {
		return false
	}
	v.cellOf[number], v.names = len(v.names), append(v.names, source.Variables.List[number])
	return true
}

func (c *compiler) placeEarlyVariables() {
	v, hasAsked := &c.variables, false
	for _, in := range c.source.Instrs[c.source.Start:] {
		if endsBlock(in.Op) {
			break
		}
		hasAsked = hasAsked || usesPosition(in)
		if c.creates(&in) && v.place(c.source, int(in.Operands[0].Number)) {
			v.isDynamic = hasAsked
		}
	}
	v.early = len(v.names)
	createsLate := func(in syntax.Instr) bool { return c.creates(&in) && v.cellOf[in.Operands[0].Number] < 0 }
	if slices.ContainsFunc(c.source.Instrs, createsLate) {
		v.isDynamic = slices.ContainsFunc(c.source.Instrs, func(in syntax.Instr) bool { return usesPosition(in) || in.Op == syntax.VarIndex })
	}
}

func usesPosition(in syntax.Instr) bool {
	return in.Operands[0].Role == syntax.Variable && in.Operands[0].IsPopped && in.Op != syntax.Jmp && in.Op != syntax.JmpZ // Their '$' is a value.
}

// creates reports whether an instruction creates the variable that it names, if that does not exist.
func (c *compiler) creates(in *syntax.Instr) bool {
	return (in.Op == syntax.Def || in.Op == syntax.Set && c.options.Original) && !in.Operands[0].IsPopped
}

// variable is one that is known to exist: a cell operand, or else the cell at address + offset.
type variable struct {
	cell, address ir.Operand
	offset        int32
}

func (c *compiler) locate(operand syntax.Operand) variable {
	if operand.IsPopped {
		return c.locateAt(c.stack.pop().exact)
	}
	cell := c.variables.cellOf[operand.Number]
	if address := c.Const(int64(cell)); !c.variables.alwaysExists[cell] {
		c.TrapIf(c.Load(unsetMemory, address, 0), ir.NotEqual, c.Const(0), unsetVariable, address)
	}
	return variable{cell: ir.CellAt(cell), address: c.Const(int64(cell))}
}

func (c *compiler) locateAt(position ir.Operand) variable {
	if !c.variables.isDynamic {
		c.TrapIf(position, ir.AboveEqual, c.Const(int64(c.variables.early)), noSuchPosition, position)
		return variable{address: position}
	}
	owner := c.Load(ownerMemory, position, 0)
	c.TrapIf(owner, ir.Equal, c.Const(0), noSuchPosition, position)
	return variable{address: owner, offset: -1}
}

func (c *compiler) read(v variable) ir.Operand {
	if v.cell == ir.None {
		return c.Load(cellMemory, v.address, v.offset)
	}
	return c.Value(ir.Instr{Op: ir.Move, A: v.cell})
}

func (c *compiler) write(v variable, value ir.Operand) {
	if v.cell == ir.None {
		c.Store(cellMemory, v.address, v.offset, value)
		return
	}
	c.Move(v.cell, value)
}

func (c *compiler) position(v variable) ir.Operand {
	if !c.variables.isDynamic {
		return v.address
	}
	return c.Load(positionMemory, v.address, v.offset)
}

// assign compiles a DEF or a SET.
func (c *compiler) assign(in *syntax.Instr) {
	target, source := in.Operands[0], in.Operands[1]
	if !c.creates(in) {
		v := c.locate(target)
		c.write(v, c.value(source))
		return
	}
	v, cell := &c.variables, c.variables.cellOf[target.Number]
	c.Move(ir.CellAt(cell), c.value(source))
	if v.alwaysExists[cell] {
		return
	}
	address := c.Const(int64(cell))
	if v.isDynamic {
		c.Emit(ir.Instr{Op: ir.Invoke, Ref: createVariable, A: address, B: c.Const(int64(c.Cells)), C: c.Load(unsetMemory, address, 0)})
	}
	if v.isDynamic || cell >= v.early {
		c.Store(unsetMemory, address, 0, c.Const(0))
	}
	v.alwaysExists[cell] = cell < v.early
}

// runCreateVariable gives a cell the next position. It stores only to reserved elements, which cannot fail.
func runCreateVariable(rt ir.Runtime, cell, counter int64) (int64, error) {
	positions := rt.Storage(positionMemory)
	position := positions.Load(counter)
	_ = positions.Store(counter, position+1)
	_ = positions.Store(cell, position)
	_ = rt.Storage(ownerMemory).Store(position, cell+1)
	return 0, nil
}
