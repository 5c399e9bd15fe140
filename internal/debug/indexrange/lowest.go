package indexrange

import (
	"slices"

	"github.com/esorun/esorun/sdk"
)

// Lowest picks the first page of indexes that come in any order.
type Lowest struct {
	Indexes []int64 // in ascending order
	Omitted int64   // how many others have come
}

// Note takes an index and ignores its value, and so suits a scan of a memory.
func (l *Lowest) Note(index, _ int64) {
	if len(l.Indexes) == sdk.MaxSlots {
		l.Omitted++
		if index > l.Indexes[sdk.MaxSlots-1] {
			return
		}
		l.Indexes = l.Indexes[:sdk.MaxSlots-1]
	}
	at, _ := slices.BinarySearch(l.Indexes, index)
	l.Indexes = slices.Insert(l.Indexes, at, index)
}
