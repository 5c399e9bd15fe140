package simplify

import "slices"

// Bounds on what is remembered, which keep the work for each command constant.
const (
	maxFacts  = 32
	maxWrites = 24
)

// constants holds the cells whose values are known, the newest last.
type constants []fact

type fact struct {
	cell  int32
	value uint32
}

func (k constants) of(cell int32) (uint32, bool) {
	for _, known := range k {
		if known.cell == cell {
			return known.value, true
		}
	}
	return 0, false
}

func (k constants) has(cell int32, value uint32) bool {
	return slices.Contains(k, fact{cell: cell, value: value})
}

func (k *constants) learn(cell int32, value uint32) {
	k.forget(cell)
	if len(*k) == maxFacts {
		*k = slices.Delete(*k, 0, 1)
	}
	*k = append(*k, fact{cell: cell, value: value})
}

func (k *constants) forget(cell int32) {
	*k = slices.DeleteFunc(*k, func(known fact) bool { return known.cell == cell })
}

// writeSet is the cells that a sequence may write.
type writeSet struct {
	cells     []int32
	isUnknown bool // it may write any, or move the pointer by an amount that is not known
}

func (f *writeSet) add(cell int32) {
	if !f.isUnknown && !slices.Contains(f.cells, cell) {
		f.cells = append(f.cells, cell)
		f.isUnknown = len(f.cells) > maxWrites
	}
}
