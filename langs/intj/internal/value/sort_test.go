package value

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/sdk"
)

func TestSortedIndexesAgreeWithAStableSort(t *testing.T) {
	h, random := NewHeap(sdk.Limits{}), rand.New(rand.NewPCG(1, 2))
	edges := []float64{math.NaN(), math.Inf(-1), -1, -5e-324, math.Copysign(0, -1), 0, 5e-324, 1, math.Nextafter(1, 2), math.Inf(1)}
	number := func() Value { return Number(random.NormFloat64() * 1000) }
	edge := func() Value { return Number(edges[random.IntN(len(edges))]) }
	textAfter := func(prefix string) func() Value {
		return func() Value {
			parts := []string{prefix}
			for range random.IntN(12) {
				parts = append(parts, []string{"\x00", "a", "b", "é"}[random.IntN(4)])
			}
			return h.NewString(parts...).Value()
		}
	}
	others := []Value{Null(), Bool(false), Bool(true), h.NewObject(nil, nil).Value(), h.NewString("a").Symbol()}
	other := func() Value { return others[random.IntN(len(others))] }
	array := func() Value { return h.NewArray([]Value{other(), edge()}).Value() }

	for name, makers := range map[string][]func() Value{
		"numbers":       {number, edge},
		"texts":         {textAfter("")},
		"a prefix":      {textAfter("2024-"), number},
		"a long prefix": {textAfter(strings.Repeat("x", maxSharedBytes+9))},
		"all kinds":     {number, edge, textAfter(""), other, array},
	} {
		for _, count := range []int{0, 1, 20, leastRadixKeys, 3000} {
			keys, want := make([]Value, count), make([]int, count)
			for i := range keys {
				keys[i], want[i] = makers[random.IntN(len(makers))](), i
			}
			slices.SortStableFunc(want, func(a, b int) int { return h.SortOrder(keys[a], keys[b]) })
			if got := slices.Collect(h.SortedIndexes(h.NewArray(keys))); !slices.Equal(got, want) {
				t.Errorf("%s: %d keys are out of order", name, count)
			}
		}
	}
}
