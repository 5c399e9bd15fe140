// Package langs_test uses the core alone, with no host and no plugin, as a web page does. .ci/run also builds
// it for js/wasm and runs it under Node.
package langs_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

type language interface {
	sdk.Language
	sdk.Tracer
}

var examples = []struct {
	language language
	path     string
	args     []string
	options  map[string]sdk.Value
}{
	{language: justif.Language{}, path: "justif/fizzbuzz.justif"},
	{language: justif.Language{}, path: "justif/hello.opp.justif", options: map[string]sdk.Value{"defines": sdk.List("NAME=Ada")}},
	{language: just.Language{}, path: "just/gcd.just", args: []string{"1071", "462"}},
	{language: bfj.Language{}, path: "bfj/binary.bfj"},
	{language: bfj.Classic{}, path: "bf/reverse.b"},
	{language: intj.Language{}, path: "intj/report.intj"},
}

func TestExamplesRunAndDebugInProcess(t *testing.T) {
	for _, example := range examples {
		t.Run(example.path, func(t *testing.T) {
			path := filepath.Join("..", "examples", example.path)
			source, err := sdk.Program{}.Load(path)
			if err != nil {
				t.Fatal(err)
			}
			stem := strings.TrimSuffix(path, filepath.Ext(path))
			want, err := os.ReadFile(stem + ".out")
			if err != nil {
				t.Fatal(err)
			}
			input, _ := os.ReadFile(stem + ".in") // Most have none.
			program := sdk.Program{Source: source, Options: example.options}

			var output strings.Builder
			env := sdk.Env{Args: example.args, Input: strings.NewReader(string(input)), Output: &output}
			if _, err := example.language.Run(t.Context(), program, env); err != nil || output.String() != string(want) {
				t.Errorf("the run gave %q and %v, want %q", &output, err, want)
			}

			env.Input = strings.NewReader(string(input))
			if got := debugThereAndBack(t, example.language, program, env); got != string(want) {
				t.Errorf("the debugger gave %q, want %q", got, want)
			}
		})
	}
}

// debugThereAndBack runs a program to its end, goes back a step, and returns the output.
func debugThereAndBack(t *testing.T, language sdk.Tracer, program sdk.Program, env sdk.Env) string {
	session, err := debug.Start(t.Context(), language, program, env)
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	var output strings.Builder
	end, err := session.Move(t.Context(), debug.Continue, 0, &output)
	if err != nil || end.Reason != debug.Ended || end.Failure != nil {
		t.Fatalf("got %+v and %v, want the end", end, err)
	}
	before, err := session.Move(t.Context(), debug.Back, 1, &output)
	if err != nil || before.Ended || before.Steps != end.Steps-1 {
		t.Errorf("got %+v and %v, want the pause before step %d", before, err, end.Steps)
	}
	return output.String()
}
