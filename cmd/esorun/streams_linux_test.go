package main

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/creack/pty"
)

// printingCommands has a command for each way in which something reaches standard output.
var printingCommands = [][]string{
	inline("!1"), append(inline("!1"), "ir"), append(inline("!1"), "opp"),
	{"langs"}, {"config"}, {"version"}, {"--version"}, {"--help"}, {"help", "run"}, {"completion", "bash"},
}

func expectWriteFailure(t *testing.T, output *os.File, wantCode int, wantStderr string) {
	for _, args := range printingCommands {
		var stderr strings.Builder
		command := esorun(t, args...)
		command.Stdout, command.Stderr = output, &stderr
		err := command.Run()
		if command.ProcessState.ExitCode() != wantCode || stderr.String() != wantStderr {
			t.Errorf("esorun %q: got %v and %q, want exit code %d and %q", args, err, &stderr, wantCode, wantStderr)
		}
	}
}

func TestFullDiskIsReported(t *testing.T) {
	t.Parallel()
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer full.Close()
	expectWriteFailure(t, full, 1, "esorun: error: cannot write the output: write /dev/stdout: no space left on device\n")
}

// This is not parallel: a child that another test is just starting would hold the pipe open for a moment.
func TestClosedPipeIsQuietForEveryCommand(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	reader.Close()
	expectWriteFailure(t, writer, 141, "")
}

func TestColourOnlyOnAWillingTerminal(t *testing.T) {
	t.Parallel()
	for variable, wantColour := range map[string]bool{"TERM=xterm": true, "NO_COLOR=1": false, "TERM=dumb": false} {
		screen, terminal, err := pty.Open()
		if err != nil {
			t.Skip(err)
		}
		command := esorun(t, inline("?")...)
		command.Stderr, command.Env = terminal, append(command.Env, variable)
		_ = command.Run() // The diagnostic shows that it failed.
		terminal.Close()
		shown, _ := io.ReadAll(screen) // A closed terminal ends in an error.
		screen.Close()
		if !strings.Contains(string(shown), "error:") || strings.Contains(string(shown), "\x1b[") != wantColour {
			t.Errorf("with %s got %q, want colour: %v", variable, shown, wantColour)
		}
	}
}
