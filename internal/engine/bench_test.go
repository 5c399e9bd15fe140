package engine

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
)

func BenchmarkOptimise(b *testing.B) {
	for b.Loop() {
		for seed := range uint64(100) {
			b.StopTimer()
			program := generate(langtest.NewRandom(seed))
			b.StartTimer()
			if _, err := finishForProcessor(b.Context(), program, optimised); err != nil {
				b.Fatal(err)
			}
		}
	}
}
