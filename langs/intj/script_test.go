package intj

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/langs/intj/internal/compile"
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
		err := runInMode(t, mode, source(program), env)
		if got := output.String() + describe(err); got != want {
			t.Errorf("%s:\ngot\n%swant\n%s", name, got, want)
		}
	}
	var output strings.Builder
	env := sdk.Env{Input: strings.NewReader(marked(program, "//<")), Output: &output, Args: []string{"one", "two"}}
	if _, err := runHotAfter(t, 0, source(program), env); output.String()+describe(err) != want {
		t.Errorf("register code:\ngot\n%swant\n%s", output.String()+describe(err), want)
	}
	checkSkipping(t, source(program), marked(program, "//<"), uint64(len(program)))
}

// source returns a program whose imports start in testdata.
func source(text string) sdk.Program {
	return sdk.Program{Source: sdk.Source{Name: "testdata/main.intj", Text: text}}
}

// runInMode runs a program as a compiled one is run, on a copy of its constants.
func runInMode(t *testing.T, mode compile.Mode, program sdk.Program, env sdk.Env) error {
	e, err := build(t.Context(), program, mode, env.Limits)
	if err != nil {
		return err
	}
	_, err = (&compiled{executable: e}).Run(t.Context(), env)
	return err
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
