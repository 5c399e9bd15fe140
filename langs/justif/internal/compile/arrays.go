package compile

import (
	"maps"
	"math"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
)

// JUSTIF declares no arrays, but its programs keep their scalars close together and their arrays elsewhere.
// This file guesses where, so that the optimiser can keep the scalars in registers. A wrong guess costs only speed.

const (
	highestAddress = math.MaxInt64

	maxScalarGap = 32 // between two cells that both count as scalars
	minArrayBase = 10 // A smaller number that goes into an address is more likely a step or an index.
)

// addressing is how a program uses its literal cells.
type addressing struct {
	read     map[int64]bool    // by name
	pointers []int64           // hold the address of another cell
	sources  map[int64][]int64 // by cell: those that are assigned or added to it
	literals map[int64][]int64 // by cell: the numbers likewise
}

func findAddressing(body *syntax.List) addressing {
	a := addressing{read: map[int64]bool{}, sources: map[int64][]int64{}, literals: map[int64][]int64{}}
	var overwritten *syntax.Cell
	body.Walk(func(node syntax.Node) {
		switch n := node.(type) {
		case *syntax.Store:
			if n.Operator == '=' && n.Target.Character == nil {
				overwritten = n.Target
			}
			a.noteFlow(n)
		case *syntax.Cell:
			if address, isLiteral := syntax.Literal(n.Address); isLiteral && n != overwritten {
				a.read[address] = true
			} else if pointer, isNamed := literalCell(n.Address); isNamed {
				a.pointers = append(a.pointers, pointer)
			}
		}
	})
	return a
}

func (a addressing) noteFlow(store *syntax.Store) {
	target, isNamed := literalCell(store.Target)
	if !isNamed || store.Operator != '=' && store.Operator != '+' {
		return
	}
	if source, isCell := literalCell(store.Value); isCell {
		a.sources[target] = append(a.sources[target], source)
	} else if number, isLiteral := syntax.Literal(store.Value); isLiteral && number >= minArrayBase {
		a.literals[target] = append(a.literals[target], number)
	}
}

// literalCell returns the address of a node that is a whole cell with a literal address.
func literalCell(node syntax.Node) (int64, bool) {
	if cell := wholeCell(node); cell != nil {
		return syntax.Literal(cell.Address)
	}
	return 0, false
}

// bases returns, in ascending order, the numbers that go into addresses.
func (a addressing) bases() []int64 {
	var bases []int64
	isVisited := map[int64]bool{}
	for worklist := slices.Clone(a.pointers); len(worklist) > 0; worklist = worklist[1:] {
		if cell := worklist[0]; !isVisited[cell] {
			isVisited[cell] = true
			bases, worklist = append(bases, a.literals[cell]...), append(worklist, a.sources[cell]...)
		}
	}
	slices.Sort(bases)
	return bases
}

// guessArrays takes for scalars the pointers, and the cells next to them that are read by name, up to the
// first base of an array.
func guessArrays(body *syntax.List) ir.Range {
	a := findAddressing(body)
	if len(a.pointers) == 0 {
		return ir.Range{Start: namedCells, End: highestAddress}
	}
	bases, read := a.bases(), slices.Sorted(maps.Keys(a.read))
	end := min(slices.Max(a.pointers), namedCells) + 1
	nextBase := int64(highestAddress)
	if i, _ := slices.BinarySearch(bases, end); i < len(bases) {
		nextBase = bases[i]
	}
	start := slices.Min(a.pointers)
	for _, address := range slices.Backward(read) {
		if address < start && start-address <= maxScalarGap {
			start = address
		}
	}
	if start > maxScalarGap && nextBase == highestAddress {
		return ir.Range{Start: math.MinInt64, End: start} // The scalars lie above the arrays.
	}
	for _, address := range read {
		if address >= end && address < nextBase && address-end < maxScalarGap {
			end = address + 1
		}
	}
	return ir.Range{Start: end, End: highestAddress}
}
