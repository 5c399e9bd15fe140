package terminal

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/creack/pty"
)

// editorFor returns an editor on a pseudo-terminal of that width, whose keys come from typed.
func editorFor(t *testing.T, columns uint16, typed io.Reader) *editor {
	screen, device, err := pty.Open()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		device.Close()
		screen.Close()
	})
	if err := pty.Setsize(screen, &pty.Winsize{Rows: 24, Cols: columns}); err != nil {
		t.Fatal(err)
	}
	go func() { _, _ = io.Copy(io.Discard, screen) }()
	return newEditor(&input{reader: typed}, device, device)
}

func TestKeysMayArriveInPieces(t *testing.T) {
	e := editorFor(t, 80, iotest.OneByteReader(strings.NewReader("語 b\x1b[1;5Da\x1b\x7f😀\r")))
	if line, err := e.line(t.Context(), "> ", true); line != "語 😀b\n" || err != nil {
		t.Errorf("got %q, %v", line, err)
	}
}

// Package readline indexes its line by what it takes to be visible, and panics if that is wrong.
func TestAnyKeysInAnyWindow(t *testing.T) {
	keys := []string{"a", " ", "\t", "\"", "語", "😀", "e\u0301", "\u200d", "\U0010ffff", "\xff", "some more text", "\x7f",
		"\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D", "\x1b[3~", "\x1b[H", "\x1b[F", "\x1bb", "\x1bf", "\x1bd", "\x1b\x7f", "\x1b["}
	for control := range byte(' ') {
		keys = append(keys, string(control))
	}
	for _, columns := range []uint16{1, 14, 17, 30, 80} {
		random := rand.New(rand.NewPCG(1, uint64(columns)))
		var typed strings.Builder
		for range 20_000 {
			typed.WriteString(keys[random.IntN(len(keys))])
		}
		e := editorFor(t, columns, strings.NewReader(typed.String()+"\x03\x03\x03the end\r"))
		for line := ""; line != "the end\n"; {
			var err error
			if line, err = e.line(t.Context(), "> ", true); err == io.EOF && len(e.input.pending) == 0 {
				t.Fatalf("with %d columns, the last line was lost", columns)
			}
		}
	}
}
