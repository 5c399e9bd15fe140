package compile

import (
	"maps"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
)

// stringReach tells which cells can ever hold a string. It looks at every store of the program,
// whatever their order.
type stringReach struct {
	cells      map[cellKey]bool
	areChanged bool // some instruction stores to a character

	// likely is the part of cells that strings reach without being read from a computed address. It also has
	// each cell whose characters are read.
	likely map[cellKey]bool
}

// cellKey is a literal address, or stands for all computed ones.
type cellKey struct {
	isLiteral bool
	address   int64
}

var computedAddress = cellKey{}

func keyOf(cell *syntax.Cell) cellKey {
	address, isLiteral := syntax.Literal(cell.Address)
	return cellKey{isLiteral: isLiteral, address: address}
}

func traceStrings(body *syntax.List) stringReach {
	reach := stringReach{cells: map[cellKey]bool{}}
	var assigned, indexed []cellKey
	copiedTo := map[cellKey][]cellKey{}
	body.Walk(func(node syntax.Node) {
		switch n := node.(type) {
		case *syntax.Cell:
			if n.Character != nil {
				indexed = append(indexed, keyOf(n))
			}
		case *syntax.Read:
			reach.areChanged = reach.areChanged || n.Target.Character != nil
		case *syntax.Store:
			if n.Target.Character != nil {
				reach.areChanged = true
			} else if _, isString := n.Value.(*syntax.String); isString && n.Operator == '=' {
				assigned = append(assigned, keyOf(n.Target))
			} else if source := wholeCell(n.Value); source != nil && n.Operator == '=' {
				copiedTo[keyOf(source)] = append(copiedTo[keyOf(source)], keyOf(n.Target))
			}
		}
	})
	if len(assigned) == 0 {
		return reach
	}
	spread(reach.cells, assigned, copiedTo)
	reach.likely = maps.Clone(reach.cells)
	spread(reach.likely, indexed, copiedTo)
	spread(reach.cells, copiedTo[computedAddress], copiedTo) // A computed address may name any of them.
	return reach
}

// spread adds cells to a set, and all that they are copied to.
func spread(reached map[cellKey]bool, from []cellKey, copiedTo map[cellKey][]cellKey) {
	worklist := append([]cellKey(nil), from...)
	for len(worklist) > 0 {
		key := worklist[len(worklist)-1]
		worklist = worklist[:len(worklist)-1]
		if !reached[key] {
			reached[key] = true
			worklist = append(worklist, copiedTo[key]...)
		}
	}
}

// guessTags tells the optimiser where to expect strings, so that it can drop the tests of all other tags.
func (r stringReach) guessTags(arrays ir.Range) *ir.Sparse {
	if r.likely == nil || arrays.End != highestAddress {
		return nil
	}
	sparse := &ir.Sparse{NonZero: map[int64]bool{}}
	for key := range r.likely {
		sparse.InArrays = sparse.InArrays || !key.isLiteral || arrays.Contains(key.address)
	}
	note := func(cells map[cellKey]bool) {
		for key := range cells {
			if key.isLiteral && key.address < arrays.Start {
				sparse.NonZero[key.address] = true
			}
		}
	}
	note(r.likely)
	if sparse.InArrays {
		note(r.cells)
	}
	return sparse
}

func (r stringReach) reaches(cell *syntax.Cell) bool {
	if len(r.cells) == 0 {
		return false
	}
	key := keyOf(cell)
	return key == computedAddress || r.cells[key] || r.cells[computedAddress]
}
