package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var pluginExamples = filepath.Join(repository, "examples", "plugins")

func TestDeadfishInGo(t *testing.T) {
	plugin := executable("deadfish", "esorun-lang-deadfish")
	build := exec.Command("go", "build", "-buildvcs=false", "-o", plugin, ".")
	build.Dir = filepath.Join(pluginExamples, "esorun-lang-deadfish")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	testDeadfish(t, filepath.Dir(plugin), plugin, "")
}

// testDeadfish runs testdata/deadfish with a folder added to PATH. The script has:
//
//	$PROGRAMS  the folder of the example programs
//	$COMMAND   the line of a [plugin.deadfish] table that starts the plugin, if it needs one
//	$DIGEST    the SHA-256 of the pinned file
//	[builder]  the condition that it is the plugin in Go, which needs no command
func testDeadfish(t *testing.T, folder, pinned, command string) {
	content, err := os.ReadFile(pinned)
	if err != nil {
		t.Fatal(err)
	}
	programs, err := filepath.Abs(filepath.Join(pluginExamples, "programs"))
	if err != nil {
		t.Fatal(err)
	}
	params := scriptParams()
	setup := params.Setup
	params.Dir = filepath.Join("testdata", "deadfish")
	params.Condition = func(name string) (bool, error) {
		if name != "builder" {
			return false, errors.New("unknown condition")
		}
		return command == "", nil
	}
	params.Setup = func(env *testscript.Env) error {
		if err := setup(env); err != nil {
			return err
		}
		env.Setenv("PATH", env.Getenv("PATH")+string(filepath.ListSeparator)+folder)
		env.Setenv("PROGRAMS", programs)
		env.Setenv("COMMAND", command)
		env.Setenv("DIGEST", fmt.Sprintf("%x", sha256.Sum256(content)))
		if command == "" {
			return nil
		}
		return os.WriteFile(env.Getenv("USER_CONFIG"), []byte("[plugin.deadfish]\n"+command), 0o666)
	}
	testscript.Run(t, params)
}
