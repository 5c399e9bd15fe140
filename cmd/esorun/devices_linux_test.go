package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestProgramsThatNameStandardStreams(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	testbed.Write(t, filepath.Join(folder, "lib", "a.intj"), "v = 1")
	if err := os.Symlink("/dev/stdin", filepath.Join(folder, "link.intj")); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Mkfifo(filepath.Join(folder, "lib", "pipe.intj"), 0o600); err != nil {
		t.Fatal(err)
	}
	testbed.Write(t, filepath.Join(folder, "main.justif"), "##</dev/stdin.\n")
	intj := func(text string) []string { return []string{"-o", "allow_read=true", "-l", "intj", "-e", text} }
	for _, c := range []struct {
		args []string
		code int
		want string
	}{
		{intj(`print [readline, read_file "/dev/stdin", readline]`), 0, `["one","two",null]`},
		{intj(`print [read_file "/dev/fd/0"]`), 0, `["one\ntwo"]`},
		{intj(`print [read_file "/proc/self/fd/0"]`), 0, `["one\ntwo"]`},
		{intj(`print [read_file "link.intj"]`), 0, `["one\ntwo"]`},
		{intj(`print [read_file "/dev/null"]`), 0, `[""]`},
		{intj(`read_file "/dev/stdout"`), 1, "it is an output of esorun"},
		{intj(`read_file "/dev/stderr"`), 1, "it is an output of esorun"},
		{intj(`#("link")`), 3, "it is standard input"},
		{intj(`#("lib/"), print [lib.v]`), 0, "[1]"},
		{[]string{"-o", "opp=true", "main.justif"}, 3, "it is standard input"},
	} {
		command := esorun(t, append([]string{"--timeout", hangDeadline.String()}, c.args...)...)
		command.Dir, command.Stdin = folder, strings.NewReader("one\ntwo")
		output, _ := command.CombinedOutput() // The exit code tells the same as the error.
		if code := command.ProcessState.ExitCode(); code != c.code || !strings.Contains(string(output), c.want) {
			t.Errorf("%q: got exit code %d and %q, want %d and %q", c.args, code, output, c.code, c.want)
		}
	}
}

func TestTerminalIsNoFile(t *testing.T) {
	a := startAtTerminal(t, noColour, "-o", "allow_read=true", "-l", "intj", "-e", `read_file "/dev/tty"`)
	a.see("it is the terminal")
	a.expectEnd(1)
}
