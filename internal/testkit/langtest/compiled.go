package langtest

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/contract"
	"github.com/esorun/esorun/sdk"
)

// Compiler is a language that can compile once and run many times.
type Compiler interface {
	sdk.Language
	sdk.Compiler
}

// RunCompiled compiles the text and options of program once for each engine, and runs the result with the arguments,
// input and limits of each case, as [contract.Compiled] does. The first case has to finish.
//
// The program should print state that it then changes, so that a run which inherits any prints something else.
func RunCompiled(t *testing.T, language Compiler, program Trial, cases []Case) {
	t.Helper()
	for _, engine := range Engines() {
		t.Run(engineNames[engine], func(t *testing.T) {
			var reruns []contract.Rerun
			for _, c := range cases {
				c.Text, c.Options = program.Text, program.Options
				c.check(t, Run(t, language, c.Trial))
				trial := c.on(engine)
				want, err := contract.Observe(t.Context(), contract.Plainly(language, trial.Program), trial)
				if err != nil {
					t.Fatal(err)
				}
				reruns = append(reruns, contract.Rerun{Trial: trial, Want: want})
			}
			if err := contract.Compiled(t.Context(), language, reruns...); err != nil {
				t.Error(err)
			}
		})
	}
}
