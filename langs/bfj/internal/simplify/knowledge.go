package simplify

import "slices"

// Bounds on what is remembered, which keep the work for each command constant.
const (
	maxFacts     = 32
	maxFootprint = 24
)

// knowledge holds the cells whose values are known, the newest last.
type knowledge []fact

type fact struct {
	cell  int32
	value uint32
}

func (k knowledge) of(cell int32) (uint32, bool) {
	for _, known := range k {
		if known.cell == cell {
			return known.value, true
		}
	}
	return 0, false
}

func (k knowledge) has(cell int32, value uint32) bool {
	return slices.Contains(k, fact{cell: cell, value: value})
}

func (k *knowledge) learn(cell int32, value uint32) {
	k.forget(cell)
	if len(*k) == maxFacts {
		*k = slices.Delete(*k, 0, 1)
	}
	*k = append(*k, fact{cell: cell, value: value})
}

func (k *knowledge) forget(cell int32) {
	*k = slices.DeleteFunc(*k, func(known fact) bool { return known.cell == cell })
}

// footprint is the cells that a sequence may write.
type footprint struct {
	cells  []int32
	isWild bool // it may write any, or move the pointer by an amount that is not known
}

func (f *footprint) add(cell int32) {
	if !f.isWild && !slices.Contains(f.cells, cell) {
		f.cells = append(f.cells, cell)
		f.isWild = len(f.cells) > maxFootprint
	}
}
