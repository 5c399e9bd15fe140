package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/esorun/esorun/internal/engine/native"
	"github.com/esorun/esorun/internal/testkit/testbed"
)

// scratch holds the binaries under test and every temporary folder of the tests.
var scratch string

func TestMain(m *testing.M) {
	serveProberIfAsked()
	testbed.ServeToyIfAsked()
	var err error
	if scratch, err = os.MkdirTemp("", "esorun"); err != nil {
		log.Fatal(err)
	}
	code := 1
	if err := prepareScratch(); err != nil {
		log.Print(err)
	} else {
		code = m.Run()
	}
	_ = os.RemoveAll(scratch)
	os.Exit(code)
}

func prepareScratch() error {
	build := exec.Command("go", "build", "-buildvcs=false", "-o", executable("bin", "esorun"), ".")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("cannot build esorun: %w\n%s", err, output)
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	toy, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(executable("bin", "toy-plugin"), toy, 0o777),
		os.Mkdir(filepath.Join(scratch, "plugins"), 0o777),
		os.Link(executable("bin", "toy-plugin"), executable("plugins", "esorun-lang-toy")),
		testbed.Fence(scratch),
		os.Setenv("GOTMPDIR", scratch), // Package testing and testscript make their folders there.
	)
}

func executable(folder, name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(scratch, folder, name)
}

// environment hides the real user's configuration and plugins.
func environment(home string) []string {
	variables := []string{
		"PATH=" + filepath.Join(scratch, "bin"),
		// Under -race a process would linger, and nobody would read a plugin's report of a race.
		"GORACE=atexit_sleep_ms=0 halt_on_error=1",
	}
	for _, name := range testbed.HomeVariables {
		variables = append(variables, name+"="+home)
	}
	return variables
}

// esorun returns a command for the real binary, in an empty folder.
func esorun(t *testing.T, args ...string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), executable("bin", "esorun"), args...)
	command.Dir, command.Env = t.TempDir(), environment(t.TempDir())
	return command
}

func onEachEngine(t *testing.T, test func(t *testing.T, engine string)) {
	for _, engine := range []string{"native", "portable"} {
		t.Run(engine, func(t *testing.T) {
			if engine == "native" && !native.Supported {
				t.Skip("this platform has no native engine")
			}
			t.Parallel()
			test(t, engine)
		})
	}
}
