package compile

import (
	"slices"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/just/internal/syntax"
)

// memories hold the variables. The first three are by cell, and the last two are kept only if positions are dynamic.
type memories struct {
	cells     builder.Memory
	unset     builder.Memory // 1 until the variable's DEF has run
	positions builder.Memory // its position; the element after the last counts the variables that exist
	owners    builder.Memory // by position: one more than the variable's cell, or 0
}

// variables gives each variable a cell. A variable's position is the number of those that were created before
// it. The early ones, which MAIN creates before it first branches or calls, have their positions as their cells.
type variables struct {
	memories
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
	from, to := c.guessArrays()
	v.memories = memories{
		cells:     c.NewMemory(builder.MemorySpec{Name: "cells", Type: builder.Int32, Cells: count, ArraysFrom: from, ArraysTo: to}),
		unset:     c.NewMemory(builder.MemorySpec{Name: "unset", Type: builder.Uint8}),
		positions: c.NewMemory(builder.MemorySpec{Name: "positions", Type: builder.Int32, Reserved: count + 1}),
		owners:    c.NewMemory(builder.MemorySpec{Name: "owners", Type: builder.Int32, Reserved: count}),
	}
}

// restoreVariables starts the program with these variables, which are the first of its own, and with no others.
func (c *compiler) restoreVariables(existing []Variable) {
	v, count := &c.variables, len(c.variables.names)
	unset := slices.Repeat([]int64{1}, count)
	if c.Purpose() == builder.ForREPL {
		values, positions, owners := make([]int64, count), make([]int64, count+1), make([]int64, count)
		for position, variable := range existing {
			cell := v.cellOf[position]
			values[cell], unset[cell], positions[cell], owners[position] = variable.Value, 0, int64(position), int64(cell)+1
		}
		positions[count] = int64(len(existing))
		v.cells.SetInitial(values)
		v.positions.SetInitial(positions)
		v.owners.SetInitial(owners)
	}
	v.unset.SetInitial(unset)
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

// variable is one that is known to exist: a cell, or else the element at address + offset.
type variable struct {
	cell, address builder.Value
	offset        int
}

func (v variable) isNamed() bool { return v.cell != builder.Value{} }

func (c *compiler) locate(operand syntax.Operand) variable {
	if operand.IsPopped {
		return c.locateAt(c.stack.Pop())
	}
	v := &c.variables
	cell := v.cellOf[operand.Number]
	address := c.Const(int64(cell))
	if !v.alwaysExists[cell] {
		c.FailIf(v.unset.Load(address), builder.NotEqual, c.Const(0), c.unsetVariable, address)
	}
	return variable{cell: v.cells.Cell(cell), address: address}
}

func (c *compiler) locateAt(position builder.Value) variable {
	if !c.variables.isDynamic {
		c.FailIf(position, builder.AboveEqual, c.Const(int64(c.variables.early)), c.noSuchPosition, position)
		return variable{address: position}
	}
	owner := c.variables.owners.Load(position)
	c.FailIf(owner, builder.Equal, c.Const(0), c.noSuchPosition, position)
	return variable{address: owner, offset: -1}
}

func (c *compiler) read(v variable) builder.Value {
	if v.isNamed() {
		return c.Copy(v.cell)
	}
	return c.variables.cells.Offset(v.offset).Load(v.address)
}

func (c *compiler) write(v variable, value builder.Value) {
	if v.isNamed() {
		c.Set(v.cell, value)
		return
	}
	c.variables.cells.Offset(v.offset).Store(v.address, value)
}

func (c *compiler) position(v variable) builder.Value {
	if !c.variables.isDynamic {
		return v.address
	}
	return c.variables.positions.Offset(v.offset).Load(v.address)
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
	c.Set(v.cells.Cell(cell), c.value(source))
	if v.alwaysExists[cell] {
		return
	}
	address := c.Const(int64(cell))
	if v.isDynamic {
		c.InvokeIf(v.unset.Load(address), c.createVariable, address)
	}
	if v.isDynamic || cell >= v.early {
		v.unset.Store(address, c.Const(0))
	}
	v.alwaysExists[cell] = cell < v.early
}

// create gives a cell the next position. It stores only to reserved elements, which cannot fail.
func (v *variables) create(m builder.Machine, cell, _ int64) (int64, error) {
	positions, counter := m.Storage(v.positions), int64(len(v.names))
	position := positions.Load(counter)
	_ = positions.Store(counter, position+1)
	_ = positions.Store(cell, position)
	_ = m.Storage(v.owners).Store(position, cell+1)
	return 0, nil
}
