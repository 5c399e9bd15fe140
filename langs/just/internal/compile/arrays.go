package compile

import (
	"slices"
	"strings"

	"github.com/esorun/esorun/langs/just/internal/syntax"
)

// JUST has no arrays, so a program defines a row of variables and reaches them by position. This file guesses
// which those are, so that the optimiser can keep the others in registers. A wrong guess costs only speed.

// minNumberedRow is how many names, such as item0, item1 and item2, make a row.
const minNumberedRow = 3

// guessArrays returns the range of cells around those that are numbered in a row, that VARINDEX names, or that
// lie side by side and are never read by name.
func (c *compiler) guessArrays() (from, to int64) {
	v := &c.variables
	count := int64(len(v.names))
	if !slices.ContainsFunc(c.source.Instrs, usesPosition) {
		return 0, count
	}
	isRead, isIndexed := make([]bool, len(v.names)), make([]bool, len(v.names))
	for _, in := range c.source.Instrs {
		switch operand := in.Operands[0]; {
		case operand.Role != syntax.Variable, operand.IsPopped, in.Op == syntax.Def, in.Op == syntax.Set:
		case in.Op == syntax.VarIndex:
			isIndexed[v.cellOf[operand.Number]] = true
		default:
			isRead[v.cellOf[operand.Number]] = true
		}
	}
	stemOf := func(name string) string { return strings.TrimRight(name, "0123456789") }
	rows := map[string]int{}
	for _, name := range v.names {
		rows[stemOf(name)]++
	}

	inRow := func(cell int) bool {
		hasUnreadNeighbour := cell > 0 && !isRead[cell-1] || cell+1 < len(isRead) && !isRead[cell+1]
		return rows[stemOf(v.names[cell])] >= minNumberedRow || isIndexed[cell] || !isRead[cell] && hasUnreadNeighbour
	}
	from = count
	for cell := range v.names {
		if inRow(cell) {
			from, to = min(from, int64(cell)), int64(cell)+1
		}
	}
	if to == 0 {
		return 0, count
	}
	return from, to
}
