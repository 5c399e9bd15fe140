package main

import (
	"io"
	"strings"
	"testing"

	"github.com/creack/pty"
)

func TestTerminalIsPromptedForEachLine(t *testing.T) {
	t.Parallel()
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skip(err)
	}
	defer screen.Close()
	var output strings.Builder
	command := esorun(t, "--timeout", hangDeadline.String(), "-l", "bfj", "-e", ",.,.,.", "output_mode=NUMBER")
	command.Stdin, command.Stdout, command.Stderr = terminal, &output, terminal
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	terminal.Close() // Reading then ends with the command, at the latest at its timeout.

	const endOfInput = "\x04"
	for _, turn := range []struct{ shown, typed string }{
		{"input> ", "12\n"}, {"12\r\ninput> ", "A\n"}, {"A\r\ninput> ", endOfInput}, {"\r\n", ""},
	} {
		shown := make([]byte, len(turn.shown))
		if _, err := io.ReadFull(screen, shown); string(shown) != turn.shown {
			t.Fatalf("the terminal shows %q (%v), want %q", shown, err, turn.shown)
		}
		_, _ = screen.WriteString(turn.typed) // The next turn would show a failure.
	}
	if err := command.Wait(); output.String() != "12\n65\n0\n" || err != nil {
		t.Errorf("got the output %q and %v", &output, err)
	}
}
