package machine

import (
	"math"
	"slices"
	"testing"
)

func TestPagesKeepEachValueInLittleRoom(t *testing.T) {
	const count = 10_000
	for value, bytesEach := range map[int64]int64{0: 0, 255: 1, 256: 4, math.MaxUint32: 4, math.MaxUint32 + 1: 8, -1: 8} {
		elements, budget := slices.Repeat([]int64{value}, count), int64(math.MaxInt64)
		saved := savePages(elements, &budget)
		if !slices.Equal(saved.restore(Span{Length: count}), elements) {
			t.Errorf("%d does not come back", value)
		}
		if got := (math.MaxInt64 - budget) / count; got != bytesEach {
			t.Errorf("%d takes %d bytes, want %d", value, got, bytesEach)
		}
	}
}
