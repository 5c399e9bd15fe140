package compile

import "github.com/esorun/esorun/langs/justif/internal/syntax"

// stringReach tells which cells can ever hold a string. It looks at every store of the program,
// whatever their order.
type stringReach struct {
	cells      map[cellKey]bool
	areChanged bool // some instruction stores to a character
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
	var pending []cellKey
	copiedTo := map[cellKey][]cellKey{}
	body.Walk(func(node syntax.Node) {
		switch n := node.(type) {
		case *syntax.Read:
			reach.areChanged = reach.areChanged || n.Target.Character != nil
		case *syntax.Store:
			if n.Target.Character != nil {
				reach.areChanged = true
			} else if _, isString := n.Value.(*syntax.String); isString && n.Operator == '=' {
				pending = append(pending, keyOf(n.Target))
			} else if source := wholeCell(n.Value); source != nil && n.Operator == '=' {
				copiedTo[keyOf(source)] = append(copiedTo[keyOf(source)], keyOf(n.Target))
			}
		}
	})

	if len(pending) > 0 {
		pending = append(pending, copiedTo[computedAddress]...) // A computed address may name any of them.
	}
	for len(pending) > 0 {
		key := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !reach.cells[key] {
			reach.cells[key] = true
			pending = append(pending, copiedTo[key]...)
		}
	}
	return reach
}

func (r stringReach) reaches(cell *syntax.Cell) bool {
	if len(r.cells) == 0 {
		return false
	}
	key := keyOf(cell)
	return key == computedAddress || r.cells[key] || r.cells[computedAddress]
}
