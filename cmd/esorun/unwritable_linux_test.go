package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestUnwritableOutputFailsEveryLanguageAndTool(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	testbed.Write(t, filepath.Join(folder, "p.justif"), "!1")
	testbed.Write(t, filepath.Join(folder, "p.out"), "1\n")
	commands := [][]string{
		{"check", "--json", "p.justif"}, {"test"}, {"test", "--json"}, {"debug", "p.justif"}, {"repl", "-l", "justif"}, {"--trace", "p.justif"},
		{"-l", "intj", "-e", "try (print 1) (pop), exit 0"},
	}
	for name, programs := range specimens {
		commands = append(commands, slices.Concat([]string{"-l", name, "-e", programs.flood}, programs.flags))
	}
	for mode, reason := range map[int]string{os.O_WRONLY: "no space left on device", os.O_RDONLY: "bad file descriptor"} {
		output, err := os.OpenFile("/dev/full", mode, 0)
		if err != nil {
			t.Skip(err)
		}
		defer output.Close()
		for _, args := range commands {
			var stderr strings.Builder
			command := esorun(t, args...)
			command.Dir, command.Stdin, command.Stdout, command.Stderr = folder, strings.NewReader("!1\n"), output, &stderr
			err := command.Run()
			if want := "cannot write the output: write /dev/stdout: " + reason + "\n"; command.ProcessState.ExitCode() != 1 || !strings.HasSuffix(stderr.String(), want) {
				t.Errorf("esorun %q: got %v and %q, want exit code 1 and %q", args, err, &stderr, want)
			}
		}
	}
}

func TestFailedWriteLeavesNoFile(t *testing.T) {
	t.Parallel()
	for words, code := range map[string]int{"config init": 2, "test --update p.justif": 1} {
		script := shell(t, "ulimit -f 0; exec "+executable("bin", "esorun")+" "+words)
		command := esorun(t)
		command.Path, command.Args = script[0], script
		testbed.Write(t, filepath.Join(command.Dir, "p.justif"), "!1")
		said, err := command.CombinedOutput()
		if command.ProcessState.ExitCode() != code || !strings.Contains(string(said), "file too large") {
			t.Errorf("esorun %s: got %v and %q, want exit code %d and the reason", words, err, said, code)
		}
		if files, _ := os.ReadDir(command.Dir); len(files) != 1 {
			t.Errorf("esorun %s left %v, want only the program", words, files)
		}
	}
}
