package justif

import (
	"fmt"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
)

func BenchmarkCompile(b *testing.B) {
	var text strings.Builder
	for i := 1; i <= 5000; i++ {
		fmt.Fprintf(&text, "~%d? .1+%d, +.1=.2 ? ..1=.2, =%d : .2*3, =%d :\n", i, i, i+1, i+2)
	}
	langtest.BenchmarkCompiler(b, Language{}, langtest.Trial{Text: text.String()})
}

func BenchmarkRecursion(b *testing.B) {
	langtest.BenchmarkEngines(b, Language{}, langtest.Trial{Text: "~1? .0=28, =2, !.1 : +.0=2 ? .1+.0 : .0-1, =2, .0-1, =2, .0+2"})
}
