package main

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/creack/pty"

	"github.com/esorun/esorun/internal/testkit/testbed"
)

func TestRunnerShowsProgressAndHeedsAnInterrupt(t *testing.T) {
	t.Parallel()
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skip(err)
	}
	defer screen.Close()
	command := esorun(t, "test", "--update", "--timeout", hangDeadline.String())
	for file, text := range map[string]string{"a.b": "", "a.out": "", "endless.b": "+.[]", "endless.out": "kept"} {
		testbed.Write(t, filepath.Join(command.Dir, file), text)
	}
	command.Stdout, command.Stderr = terminal, terminal
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	terminal.Close() // Reading then ends with the command, at the latest at its timeout.

	const erase = "\r\x1b[K"
	want := erase + "0/2: 0 passed, 0 failed" + erase + "1/2: 1 passed, 0 failed"
	shown := make([]byte, len(want))
	if _, err := io.ReadFull(screen, shown); string(shown) != want {
		t.Fatalf("the terminal shows %q (%v), want %q", shown, err, want)
	}
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(screen) // A terminal ends with an error.
	_ = command.Wait()            // The process state tells the same.
	kept, _ := os.ReadFile(filepath.Join(command.Dir, "endless.out"))
	if code := command.ProcessState.ExitCode(); code != 130 || string(rest) != erase || string(kept) != "kept" {
		t.Errorf("got exit code %d, then %q on the terminal, and the expectation %q", code, rest, kept)
	}
}
