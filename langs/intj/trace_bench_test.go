package intj

import (
	"io"
	"testing"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/sdk"
)

// BenchmarkContinue compares a run to a breakpoint with the VM without optimisation, which no command line reaches.
func BenchmarkContinue(b *testing.B) {
	program := source("fib = (n =, if < n 2 (n) (+ fib - n 1 fib - n 2))\nresult = fib 25\nprint result")
	b.Run("unoptimised", func(b *testing.B) {
		for b.Loop() {
			e, err := build(b.Context(), program, compile.Plain, sdk.Limits{})
			if err == nil {
				_, err = (&compiled{executable: e}).Run(b.Context(), sdk.Env{Output: io.Discard})
			}
			if err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("debugger", func(b *testing.B) {
		for b.Loop() {
			s, err := debug.Start(b.Context(), Language{}, program, sdk.Env{})
			if err != nil {
				b.Fatal(err)
			}
			event, err := s.RunTo(b.Context(), debug.Place{Position: sdk.Position{Line: 3}}, io.Discard)
			if s.Close(); err != nil || event.Position.Line != 3 {
				b.Fatalf("got %+v and %v", event, err)
			}
		}
	})
}
