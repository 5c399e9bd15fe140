package wire

import (
	"testing"
	"time"

	"github.com/esorun/esorun/sdk"
)

func TestStatsSurviveTheWire(t *testing.T) {
	want := sdk.Stats{Steps: 1, CompileTime: 2 * time.Millisecond, RunTime: 3 * time.Hour, PeakMemory: 4 << 32}
	if got := DecodeStats(EncodeOutcome(nil, want)); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
