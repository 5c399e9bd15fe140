package engine

import (
	"io"
	"testing"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

func TestEntryStopsAtTheTickThatPassesTheLimit(t *testing.T) {
	const maxSteps = 50
	for _, engine := range langtest.Engines() {
		b := ir.NewBuilder()
		count, loop := b.NewVariable("count"), b.NewBlock()
		b.Jump(loop)
		b.Block = loop
		b.Tick()
		b.Increase(count, 1)
		b.Jump(loop)

		s := NewSession(ir.NewBuilder().Program, sdk.Env{Limits: sdk.Limits{MaxSteps: maxSteps}}, nil)
		_, err := s.Run(t.Context(), b.Program, engine, posAsLine, nil, io.Discard)
		if got := *s.Machine.Place(count); err == nil || got != maxSteps {
			t.Errorf("engine %d: got %d turns and %v, want %d and the step limit", engine, got, err, maxSteps)
		}
	}
}
