package simplify

import "slices"

// maxAssignments bounds an effect, which keeps the work for each command constant.
const maxAssignments = 24

// Effect assigns cells all at once: each value is in terms of the cells before.
type Effect []Assignment

// Assignment gives a cell a value.
type Assignment struct {
	Cell  int32
	Value Sum
}

func (e Effect) find(cell int32) *Assignment {
	for i := range e {
		if e[i].Cell == cell {
			return &e[i]
		}
	}
	return nil
}

// valueOf returns what a cell holds after the effect.
func (e Effect) valueOf(cell int32) Sum {
	if assignment := e.find(cell); assignment != nil {
		return assignment.Value
	}
	return cellValue(cell)
}

func (e *Effect) set(cell int32, value Sum) {
	if earlier := e.find(cell); earlier != nil {
		earlier.Value = value
	} else {
		*e = append(*e, Assignment{Cell: cell, Value: value})
	}
}

// Reads reports whether any value depends on a cell.
func (e Effect) Reads(cell int32) bool {
	for i := range e {
		if e[i].Value.reads(cell) {
			return true
		}
	}
	return false
}

// changes reports whether the effect assigns a cell that a value depends on.
func (e Effect) changes(value *Sum) bool {
	for _, term := range value.Terms() {
		if e.find(term.Cell) != nil || e.find(term.Times) != nil {
			return true
		}
	}
	return false
}

// pruned drops the assignments of a cell to itself, in place.
func (e Effect) pruned() Effect {
	return slices.DeleteFunc(e, func(a Assignment) bool { return a.Value.isCell(a.Cell) })
}

// compose extends an effect by a later one, whose cell 0 is base. ValueOf tells what a cell holds between
// the two. If a sum would grow too long, compose changes nothing and reports false.
func (m Memory) compose(effect *Effect, later Effect, base int32, valueOf func(cell int32) Sum) bool {
	// The new values wait behind the effect's end, where valueOf does not see them.
	count := len(*effect)
	*effect = slices.Grow(*effect, len(later))
	waiting := (*effect)[count : count+len(later)]
	for i := range later {
		value, fits := m.substitute(&later[i].Value, func(offset int32) Sum { return valueOf(m.Cell(base + offset)) })
		if !fits {
			return false
		}
		waiting[i] = Assignment{Cell: m.Cell(base + later[i].Cell), Value: value}
	}
	for i := range waiting {
		effect.set(waiting[i].Cell, waiting[i].Value)
	}
	return true
}
