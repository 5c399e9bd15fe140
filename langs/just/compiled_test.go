package just

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

func TestCompiledRunsTakeTheirOwnArguments(t *testing.T) {
	const text = "MACRO show\nOUT\nEND\nMAIN\nCALL show\nCALL show\nPUSH 9\nDONE"
	langtest.RunCompiled(t, Language{}, langtest.Trial{Text: text}, []langtest.Case{
		{Name: "two", Trial: langtest.Trial{Args: []string{"1", "2"}}, Output: "2\n1\n"},
		{Name: "three", Trial: langtest.Trial{Args: []string{"3", "4", "-5"}}, Output: "-5\n4\n"},
		{
			Name: "no number", Trial: langtest.Trial{Args: []string{"x"}},
			Kind: sdk.UsageError, Report: `error: argument 1 is "x", which is no 32-bit integer`,
		},
	})
}

func TestCompiledRunsAreHeldToPrestack(t *testing.T) {
	const text = "@PRESTACK 1\nMAIN\nDEF n $\nLABEL again\nPRINT n\nDECV n\nJMP n again\nDONE"
	langtest.RunCompiled(t, Language{}, langtest.Trial{Text: text}, []langtest.Case{
		{Name: "one", Trial: langtest.Trial{Args: []string{"3"}}, Output: "3\n2\n1\n"},
		{Name: "none", Kind: sdk.UsageError, Report: "p:1:11: error: the program takes 1 argument, but got 0"},
	})
}

func BenchmarkCompiledHello(b *testing.B) {
	langtest.BenchmarkCompiled(b, Language{}, langtest.Trial{Text: "MAIN\nPUSH 105\nPUSH 72\nOUTC\nOUTC\nDONE"})
}
