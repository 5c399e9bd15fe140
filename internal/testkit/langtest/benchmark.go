package langtest

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/sdk"
)

// BenchmarkCompiler measures a large program on its way through the parser, the front end, and the
// optimiser with each back end. The program should run for no time to speak of.
func BenchmarkCompiler(b *testing.B, language sdk.Language, trial Trial) {
	b.Run("check", func(b *testing.B) {
		b.SetBytes(int64(len(trial.Text)))
		for b.Loop() {
			if _, err := language.Check(b.Context(), trial.Program()); err != nil {
				b.Fatal(err)
			}
		}
	})
	BenchmarkEngines(b, language, trial)
}

// BenchmarkEngines measures a whole run on each engine.
func BenchmarkEngines(b *testing.B, language sdk.Language, trial Trial) {
	ir.VerifyPasses = false
	defer func() { ir.VerifyPasses = true }()
	for _, engine := range Engines() {
		b.Run(engineNames[engine], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				env := sdk.Env{Args: trial.Args, Input: strings.NewReader(trial.Input), Engine: engine}
				if _, err := language.Run(b.Context(), trial.Program(), env); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkCompiled measures a further run of a compiled program on each engine.
func BenchmarkCompiled(b *testing.B, language sdk.Compiler, trial Trial) {
	for _, engine := range Engines() {
		b.Run(engineNames[engine], func(b *testing.B) {
			compiled, err := language.Compile(b.Context(), trial.Program(), engine)
			if err != nil {
				b.Fatal(err)
			}
			defer compiled.Close()
			b.ReportAllocs()
			for b.Loop() {
				env := sdk.Env{Args: trial.Args, Input: strings.NewReader(trial.Input), Limits: trial.Limits}
				if _, err := compiled.Run(b.Context(), env); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
