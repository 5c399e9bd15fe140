package justif

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
)

func TestCompiledRunsStartAfresh(t *testing.T) {
	// It prints a cell, a far cell and a string, and then changes all three.
	const text = `~1? .0="ab", =2, =3 : ~2? !.1, !.900000, >.0 : <.1, .900000=.1, .0!0=.1, >.0`
	langtest.RunCompiled(t, Language{}, langtest.Trial{Text: text}, []langtest.Case{
		{Name: "x", Trial: langtest.Trial{Input: "x"}, Output: "0\n0\nabxb"},
		{Name: "y", Trial: langtest.Trial{Input: "y"}, Output: "0\n0\nabyb"},
	})
}

func BenchmarkCompiledHello(b *testing.B) {
	langtest.BenchmarkCompiled(b, Language{}, langtest.Trial{Text: `.0="Hello, world!", >.0`})
}
