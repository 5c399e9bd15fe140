package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/esorun/esorun/internal/engine/native"
	"github.com/esorun/esorun/internal/testkit/testbed"
)

// TestScripts runs testdata/script. Beside the commands below, a script has the condition [native] and:
//
//	$USER_CONFIG  the path of the user's own configuration, which does not exist yet
//	$PLUGINS      a folder that holds esorun-lang-toy, and is not on PATH
//	toy-plugin    the same plugin, on PATH
func TestScripts(t *testing.T) { testscript.Run(t, scriptParams()) }

func scriptParams() testscript.Params {
	return testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		RequireUniqueNames:  true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "write": write},
		Condition: func(name string) (bool, error) {
			if name != "native" {
				return false, errors.New("unknown condition")
			}
			return native.Supported, nil
		},
		Setup: func(env *testscript.Env) error {
			home := filepath.Join(env.WorkDir, ".home")
			env.Vars = append(env.Vars, environment(home)...)
			env.Setenv("USER_CONFIG", testbed.UserFile(home))
			env.Setenv("PLUGINS", filepath.Join(scratch, "plugins"))
			return os.MkdirAll(filepath.Dir(testbed.UserFile(home)), 0o777)
		},
	}
}

// exits is "exits CODE PROGRAM [ARG...]": exec that demands an exact exit code.
func exits(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		script.Fatalf("usage: exits CODE PROGRAM [ARG...]")
	}
	code := 0
	err := script.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	script.Check(err)
	if strconv.Itoa(code) != args[0] {
		script.Fatalf("got exit code %d, want %s", code, args[0])
	}
}

// write is "write FILE TEXT [COUNT]": it writes TEXT, with Go's escapes, that many times.
func write(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 || len(args) > 3 {
		script.Fatalf("usage: write FILE TEXT [COUNT]")
	}
	text, err := strconv.Unquote(`"` + strings.ReplaceAll(args[1], `"`, `\"`) + `"`)
	script.Check(err)
	count := 1
	if len(args) == 3 {
		count, err = strconv.Atoi(args[2])
		script.Check(err)
	}
	script.Check(os.WriteFile(script.MkAbs(args[0]), []byte(strings.Repeat(text, count)), 0o666))
}
