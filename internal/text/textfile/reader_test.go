package textfile

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestReader(t *testing.T) {
	for _, test := range []struct{ name, stored, want string }{
		{"empty", "", ""},
		{"line ends stay", "a\r\nb\r", "a\r\nb\r"},
		{"UTF-8 with a mark", "\uFEFFé世😀\uFEFF", "é世😀\uFEFF"},
		{"half a mark", "\xef\xbb", "ï»"},
		{"mixed", "caf\xe9 Zoë \x80\xe9", "café Zoë €é"},
		{"UTF-16LE", "\xff\xfe\xe9\x00\x3d\xd8\x00\xde", "é😀"},
		{"UTF-16LE with only a mark", "\xff\xfe", ""},
		{"UTF-16BE", "\xfe\xff\x00\xe9\x4e\x16", "é世"},
		{"UTF-16 cut short", "\xff\xfea\x00b", "a\uFFFD"},
		{"UTF-32LE", "\xff\xfe\x00\x00a\x00\x00\x00", "a"},
		{"UTF-32BE", "\x00\x00\xfe\xff\x00\x00\x00a", "a"},
		{"zeros in data", "a\x00b\n", "a\x00b\n"},
		{"long", strings.Repeat("\x80é", 50_000), strings.Repeat("€é", 50_000)},
	} {
		for _, deliver := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
			decoded := NewReader(deliver(strings.NewReader(test.stored)))
			if err := iotest.TestReader(decoded, []byte(test.want)); err != nil {
				t.Errorf("%s: %.200v", test.name, err)
			}
		}
	}
}

func TestReaderRecognisesUTF16WithoutAMark(t *testing.T) {
	for _, stored := range []string{"Z\x00o\x00\xeb\x00", "\x00Z\x00o\x00\xeb"} {
		if got, err := io.ReadAll(NewReader(strings.NewReader(stored))); string(got) != "Zoë" || err != nil {
			t.Errorf("%q gave %q and %v", stored, got, err)
		}
	}
}

func TestUnicodeReaderKeepsStrayBytes(t *testing.T) {
	for stored, want := range map[string]string{"\uFEFF\x80é": "\x80é", "\xff\xfe\xe9\x00": "é"} {
		if got, err := io.ReadAll(NewUnicodeReader(strings.NewReader(stored))); string(got) != want || err != nil {
			t.Errorf("%q gave %q and %v, want %q", stored, got, err, want)
		}
	}
}

var errWouldWait = errors.New("nothing more has been typed")

// keyboard gives what has been typed, and fails where a terminal would wait.
type keyboard struct{ typed string }

func (k *keyboard) Read(into []byte) (int, error) {
	if k.typed == "" {
		return 0, errWouldWait
	}
	n := copy(into, k.typed)
	k.typed = k.typed[n:]
	return n, nil
}

func TestReaderGivesWhatHasBeenTypedAndOutlivesAnError(t *testing.T) {
	var keys keyboard
	decoded := NewReader(&keys)
	for _, turn := range []struct{ typed, want string }{
		{"", ""}, {"y", "y"}, {"\xe9\n", "é\n"}, {"a\xc3", "a"}, {"\xab", "ë"},
	} {
		keys.typed = turn.typed
		if got, err := io.ReadAll(decoded); string(got) != turn.want || err != errWouldWait {
			t.Errorf("after %q got %q and %v, want %q", turn.typed, got, err, turn.want)
		}
	}
}
