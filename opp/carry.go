package opp

import (
	"maps"
	"slices"
)

// Macros is the state that preprocessing one text has left, for [Options.Earlier]: the macros, the names that were
// undefined, and the place in the sequence of ##$. It never changes, so it can be used any number of times.
type Macros struct {
	table     macroTable
	undefined map[string]bool
	random    uint32
}

// carryOver starts from a copy of an earlier state.
func (p *processor) carryOver(earlier *Macros) {
	p.macros, p.undefined, p.random = earlier.table, maps.Clone(earlier.undefined), earlier.random
	p.macros.byName = maps.Clone(p.macros.byName)
	for first, lengths := range p.macros.symbolLengths {
		p.macros.symbolLengths[first] = slices.Clone(lengths)
	}
}
