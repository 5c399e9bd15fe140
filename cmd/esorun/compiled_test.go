package main

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/sdk"
)

// greetings has a program in each built-in language that prints "Hi" and a newline.
var greetings = map[string]string{
	"justif": `.0="Hi",>.0,>10`,
	"just":   "MAIN\nPUSH 72\nOUTC\nPUSH 105\nOUTC\nPUSH 10\nOUTC",
	"bfj":    "++++++++[>+++++++++>+++++++++++++>+<<<-]>.>+.>++.",
	"bf":     "++++++++[>+++++++++>+++++++++++++>+<<<-]>.>+.>++.",
	"intj":   `print "Hi"`,
}

// compileGreeting compiles a greeting in the plugin of the binary under test, with no configuration.
func compileGreeting(tb testing.TB, language string) sdk.Compiled {
	tb.Helper()
	builtins := host.Builtins{Languages: builtinDescriptors(), Command: []string{executable("bin", "esorun"), pluginCommand}}
	h, err := host.New(builtins, host.Request{Language: language, ConfigFile: filepath.Join(scratch, "esorun.toml")})
	if err != nil {
		tb.Fatal(err)
	}
	compiled, err := h.Compile(tb.Context(), sdk.Source{Name: "greeting", Text: greetings[language]})
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(compiled.Close)
	return compiled
}

func TestEachLanguageRunsAgainThroughTheHost(t *testing.T) {
	t.Parallel()
	for _, language := range builtinDescriptors() {
		compiled := compileGreeting(t, language.Name)
		for range 2 {
			var output strings.Builder
			if _, err := compiled.Run(t.Context(), sdk.Env{Output: &output}); output.String() != "Hi\n" || err != nil {
				t.Errorf("%s: got %q, %v", language.Name, &output, err)
			}
		}
	}
}

// BenchmarkFurtherRun measures one more run of a compiled greeting through the host.
func BenchmarkFurtherRun(b *testing.B) {
	for _, language := range builtinDescriptors() {
		b.Run(language.Name, func(b *testing.B) {
			compiled := compileGreeting(b, language.Name)
			for b.Loop() {
				if _, err := compiled.Run(b.Context(), sdk.Env{Output: io.Discard}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
