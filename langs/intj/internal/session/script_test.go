package session_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/session"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

var modes = map[string]compile.Mode{"optimised": compile.Optimised, "plain": compile.Plain, "stepping": compile.Stepping}

// TestScripts runs the programs in testdata/*.intj in each mode. A line "//// name" starts a program. In it,
// "//> text" is a line of its output, "//< text" one of its input, and "//! text" one of its error as
// describe words it.
func TestScripts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.intj")
	if len(paths) == 0 {
		t.Fatal("no scripts")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, script := range strings.Split("\n"+string(text), "\n//// ")[1:] {
			name, program, _ := strings.Cut(script, "\n")
			t.Run(filepath.Base(path)+"/"+name, func(t *testing.T) { checkScript(t, program) })
		}
	}
}

func checkScript(t *testing.T, program string) {
	want := marked(program, "//>") + marked(program, "//!")
	if want == "" {
		t.Fatal("the script expects nothing")
	}
	for name, mode := range modes {
		var output strings.Builder
		env := sdk.Env{Input: strings.NewReader(marked(program, "//<")), Output: &output, Args: []string{"one", "two"}}
		s := session.New(session.Config{Env: env, Mode: mode})
		err := s.Run(t.Context(), world.NewSystem(t.Context(), env, world.Permissions{}), sdk.Source{Name: "testdata/main.intj", Text: program})
		if got := output.String() + describe(err); got != want {
			t.Errorf("%s:\ngot\n%swant\n%s", name, got, want)
		}
	}
}

func marked(program, mark string) (lines string) {
	for line := range strings.Lines(program) {
		if _, text, ok := strings.Cut(line, mark); ok {
			lines += strings.TrimPrefix(strings.TrimSuffix(text, "\n"), " ") + "\n"
		}
	}
	return lines
}

// describe gives the kind of an error, and a line for each diagnostic and hint.
func describe(err error) string {
	failure, ok := errors.AsType[*sdk.Error](err)
	if !ok {
		return ""
	}
	text := map[sdk.Kind]string{sdk.SyntaxError: "syntax ", sdk.LimitReached: "limit ", sdk.Exited: "exit "}[failure.Kind]
	for _, d := range failure.Diagnostics {
		place := strings.TrimPrefix(filepath.ToSlash(d.Position.String()), "testdata/")
		text += fmt.Sprintf("%s %s\n", strings.TrimPrefix(place, "main.intj:"), d.Message)
		if d.Hint != "" {
			text += "hint: " + d.Hint + "\n"
		}
	}
	return strings.ReplaceAll(text, `testdata\modules\`, "testdata/modules/")
}
