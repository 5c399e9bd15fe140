package compile

import (
	"cmp"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/just/internal/syntax"
)

// The memories. The first three are by cell.
const (
	cellMemory     = ir.CellMemory + iota
	unsetMemory    // 1 until the variable's DEF has run
	positionMemory // its position; the element after the last counts the variables that exist
	ownerMemory    // by position: one more than the variable's cell, or 0
)

type variables struct {
	cellOf []int    // by the variable's number in the source
	names  []string // by cell

	// atStart holds while MAIN has not yet branched or called. What it defines by then exists wherever
	// the run goes from there.
	atStart      bool
	alwaysExists []bool // by cell
}

// newVariables gives the most used variables the lowest cells. Native code keeps those in registers,
// and an access by position is quickest above them.
func newVariables(b *ir.Builder, source *syntax.Program) variables {
	count := len(source.Variables.List)
	uses, order, ones := make([]int, count), make([]int, count), make([]int64, count)
	for _, in := range source.Instrs {
		if operand := in.Operands[0]; operand.Role == syntax.Variable && !operand.IsPopped && in.Op != syntax.VarIndex {
			uses[operand.Number]++
		}
	}
	for number := range count {
		order[number], ones[number] = number, 1
	}
	slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(uses[y], uses[x]) })

	v := variables{cellOf: make([]int, count), alwaysExists: make([]bool, count)}
	for cell, number := range order {
		v.cellOf[number], v.names = cell, append(v.names, source.Variables.List[number])
	}
	b.Cells = count
	b.Memories = []ir.Memory{
		cellMemory:     {Name: "cells", Reserved: int64(count)},
		unsetMemory:    {Name: "unset", Reserved: int64(count), Initial: ones},
		positionMemory: {Name: "positions", Reserved: int64(count) + 1},
		ownerMemory:    {Name: "owners", Reserved: int64(count)},
	}
	return v
}

// variable is one that is known to exist: a cell operand, or else an element of ownerMemory.
type variable struct {
	cell, owner ir.Operand
}

func (c *compiler) locate(operand syntax.Operand) variable {
	if operand.IsPopped {
		position := c.stack.pop().exact
		owner := c.Load(ownerMemory, position, 0)
		c.TrapIf(owner, ir.Equal, c.Const(0), noSuchPosition, position)
		return variable{owner: owner}
	}
	cell := c.variables.cellOf[operand.Number]
	if address := c.Const(int64(cell)); !c.variables.alwaysExists[cell] {
		c.TrapIf(c.Load(unsetMemory, address, 0), ir.NotEqual, c.Const(0), unsetVariable, address)
	}
	return variable{cell: ir.CellAt(cell)}
}

func (c *compiler) read(v variable) ir.Operand {
	if v.cell == ir.None {
		return c.Load(cellMemory, v.owner, -1)
	}
	return c.Value(ir.Instr{Op: ir.Move, A: v.cell})
}

func (c *compiler) write(v variable, value ir.Operand) {
	if v.cell == ir.None {
		c.Store(cellMemory, v.owner, -1, value)
		return
	}
	c.Move(v.cell, value)
}

func (c *compiler) position(v variable) ir.Operand {
	if v.cell == ir.None {
		return c.Load(positionMemory, v.owner, -1)
	}
	return c.Load(positionMemory, c.Const(int64(v.cell.Index())), 0)
}

// assign compiles a DEF or a SET. Only a name can create a variable.
func (c *compiler) assign(target, source syntax.Operand, creates bool) {
	if !creates || target.IsPopped {
		v := c.locate(target)
		c.write(v, c.value(source))
		return
	}
	cell := c.variables.cellOf[target.Number]
	c.Move(ir.CellAt(cell), c.value(source))
	if address := c.Const(int64(cell)); !c.variables.alwaysExists[cell] {
		c.Emit(ir.Instr{Op: ir.Invoke, Ref: createVariable, A: address, B: c.Const(int64(c.Cells)), C: c.Load(unsetMemory, address, 0)})
		c.variables.alwaysExists[cell] = c.variables.atStart
	}
}

// runCreateVariable gives a cell the next position. It stores only to reserved elements, which cannot fail.
func runCreateVariable(rt ir.Runtime, cell, counter int64) (int64, error) {
	positions := rt.Storage(positionMemory)
	position := positions.Load(counter)
	_ = positions.Store(counter, position+1)
	_ = positions.Store(cell, position)
	_ = rt.Storage(ownerMemory).Store(position, cell+1)
	_ = rt.Storage(unsetMemory).Store(cell, 0)
	return 0, nil
}
