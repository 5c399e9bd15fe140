package bfj

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
)

func BenchmarkCompile(b *testing.B) {
	langtest.BenchmarkCompiler(b, Classic{}, langtest.Trial{Text: strings.Repeat(",[->++>+++<<]>[.>+<[-]]>[>]", 5000)})
}

// The program reads a row of cells, and then walks it to and fro for each count of the first.
func BenchmarkScan(b *testing.B) {
	langtest.BenchmarkEngines(b, Classic{}, langtest.Trial{Text: "->>,[>,]<[<]<[>>[>]<[<]<-]", Input: strings.Repeat("x", 10_000)})
}
