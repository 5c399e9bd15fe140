package terminal

import (
	"context"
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

// typist gives one of its keys to each read.
type typist struct{ keys []string }

func (t *typist) Read(buffer []byte) (int, error) {
	if len(t.keys) == 0 {
		return 0, io.EOF
	}
	key := t.keys[0]
	t.keys = t.keys[1:]
	return copy(buffer, key), nil
}

func TestTabAndSearch(t *testing.T) {
	const tab, ctrlR, left = "\t", "\x12", "\x1b[D"
	for name, test := range map[string]struct {
		keys []string
		want string
	}{
		"one candidate":           {[]string{"x pu", tab}, "x push "},
		"what candidates share":   {[]string{"pr", tab, tab, "c", tab}, "printc "},
		"no candidate":            {[]string{"z", tab}, "z"},
		"within the line":         {[]string{"pu1", left, tab}, "push 1"},
		"Tab with the last key":   {[]string{"pu\t"}, "push "},
		"pasted tabs":             {[]string{"\t\tpu\t1"}, "\t\tpu\t1"},
		"Shift-Tab":               {[]string{"pu", "\x1b[Z"}, "pu\t"},
		"what cannot be typed":    {[]string{"l", tab}, "l"},
		"characters stay whole":   {[]string{"j", tab}, "j"},
		"a move takes the match":  {[]string{ctrlR, "ld", left, "!"}, "older lin!e"},
		"Tab takes the match":     {[]string{ctrlR, "line", ctrlR, tab}, "older line"},
		"Ctrl-G gives up a match": {[]string{"a", ctrlR, "line", "\x07"}, "a"},
	} {
		t.Run(name, func(t *testing.T) {
			e := editorFor(t, 80, &typist{append(test.keys, "\r")})
			_, _ = e.history.Add("older line"), e.history.Add("newer line") // It has no file.
			e.completer = func(_ context.Context, before string) (string, []Candidate) {
				typed := before[strings.LastIndex(before, " ")+1:]
				return typed, Words(typed, "push", "print", "printc", "line\nend", "j語", "j誤")
			}
			if line, err := e.line(t.Context(), "> ", true); line != test.want+"\n" || err != nil {
				t.Errorf("got %q, %v, want %q", line, err, test.want)
			}
		})
	}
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
		typist := &typist{strings.SplitAfter(typed.String()+"\x03\x03\x03the end\r", "\t")} // Only the last tab of a read completes.
		e := editorFor(t, columns, typist)
		e.completer = func(_ context.Context, before string) (string, []Candidate) {
			typed := strings.ToValidUTF8(before[random.IntN(len(before)+1):], "")
			return typed, Words(typed, "語語 a", "語語 b", "some", typed+"😀\u0301")
		}
		for line := ""; line != "the end\n"; {
			var err error
			if line, err = e.line(t.Context(), "> ", true); err == io.EOF && len(typist.keys)+len(e.input.pending) == 0 {
				t.Fatalf("with %d columns, the last line was lost", columns)
			}
			_ = e.history.Add(strings.TrimSuffix(line, "\n")) // It has no file.
		}
	}
}
