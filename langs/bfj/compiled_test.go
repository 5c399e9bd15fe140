package bfj

import (
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
)

func TestCompiledClassicRunsStartAfresh(t *testing.T) {
	// It adds its input to a cell, and prints that after each byte.
	langtest.RunCompiled(t, Classic{}, langtest.Trial{Text: ",[[->+<]>.<,]"}, []langtest.Case{
		{Name: "three bytes", Trial: langtest.Trial{Input: "a\x01\x01"}, Output: "abc"},
		{Name: "an ignored argument", Trial: langtest.Trial{Input: "x", Args: []string{"word", "hash=1"}}, Output: "x"},
	})
}

func TestCompiledRunsTakeOptionsFromTheirArguments(t *testing.T) {
	langtest.RunCompiled(t, Language{}, langtest.Trial{Text: ">+++[.-]+"}, []langtest.Case{
		{Name: "none", Output: "\x03\x02\x01"},
		{Name: "a default", Trial: langtest.Trial{Args: []string{"mem=256"}}, Output: "\x03\x02\x01"},
		{Name: "a change", Trial: langtest.Trial{Args: []string{"output_mode=NUMBER"}}, Output: "3\n2\n1\n"},
	})
}

func BenchmarkCompiledHello(b *testing.B) {
	hello := langtest.Trial{Text: "++++++++[->+++++++++<]>.[->+>+<<]>>[-<<+>>]<+++++++++++++++++++++++++++++++++."}
	b.Run("bf", func(b *testing.B) { langtest.BenchmarkCompiled(b, Classic{}, hello) })
	b.Run("bfj", func(b *testing.B) { langtest.BenchmarkCompiled(b, Language{}, hello) })
}
