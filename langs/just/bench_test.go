package just

import (
	"fmt"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
)

func BenchmarkCompile(b *testing.B) {
	var text strings.Builder
	text.WriteString("MAIN\nPUSH 1\n")
	for i := range 5000 {
		fmt.Fprintf(&text, "DEF v%d 3\nGET v%d\nMUL\nDUP\nJMPZ $ l%d\nINC\nLABEL l%d\n", i, i, i, i)
	}
	langtest.BenchmarkCompiler(b, Language{}, langtest.Trial{Text: text.String()})
}

func BenchmarkLoop(b *testing.B) {
	const sumOfSquares = "MAIN\nDEF n 1000000\nPUSH 0\nLABEL next\nGET n\nDUP\nMUL\nADD\nDECV n\nJMP n next\nOUT\n"
	langtest.BenchmarkEngines(b, Language{}, langtest.Trial{Text: sumOfSquares})
}
