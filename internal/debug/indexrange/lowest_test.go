package indexrange

import (
	"math/rand/v2"
	"testing"

	"github.com/esorun/esorun/sdk"
)

func TestLowestTakesAnyOrder(t *testing.T) {
	var lowest Lowest
	for _, index := range rand.New(rand.NewPCG(1, 2)).Perm(1000) {
		lowest.Note(int64(index), 0)
	}
	for want, got := range lowest.Indexes {
		if got != int64(want) {
			t.Fatalf("got %v", lowest.Indexes)
		}
	}
	if len(lowest.Indexes) != sdk.MaxSlots || lowest.Omitted != 1000-sdk.MaxSlots {
		t.Errorf("got %d indexes, and %d omitted", len(lowest.Indexes), lowest.Omitted)
	}
}
