package textfile

import (
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/iotest"
)

func TestRead(t *testing.T) {
	for _, test := range []struct{ name, stored, want string }{
		{"empty", "", ""},
		{"UTF-8", "é世", "é世"},
		{"UTF-8 with a mark", "\uFEFFé", "é"},
		{"a mark further on", "a\uFEFF", "a\uFEFF"},
		{"Windows-1252", "\xe9 \x80\x93", "é €“"},
		{"Windows-1252 after a UTF-8 mark", "\uFEFF\xe9", "é"},
		{"UTF-8 with a stray byte", "caf\xe9 Zoë \xe4\xb8", "café Zoë ä¸"},
		{"words that end in NUL", "abc\x00def\x00", "abc\x00def\x00"},
		{"UTF-16LE", "\xff\xfe\xe9\x00\x3d\xd8\x00\xde", "é😀"},
		{"UTF-16BE", "\xfe\xff\x00\xe9\x4e\x16", "é世"},
		{"UTF-16LE without a mark", "a\x00\r\x00\n\x00", "a\n"},
		{"UTF-16BE without a mark", "\x00a\x00b", "ab"},
		{"UTF-16 cut short", "\xff\xfea\x00b", "a\uFFFD"},
		{"UTF-32LE", "\xff\xfe\x00\x00a\x00\x00\x00", "a"},
		{"UTF-32BE", "\x00\x00\xfe\xff\x00\x00\x00a", "a"},
		{"a stray zero", "some text with one\x00.", "some text with one\x00."},
		{"line ends", "a\r\nb\rc\n\r\r\n", "a\nb\nc\n\n\n"},
	} {
		if got, _, err := Read(strings.NewReader(test.stored)); got != test.want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", test.name, got, err, test.want)
		}
	}
}

func TestReadFindsTheFirstStrayByteOfAMixedText(t *testing.T) {
	for stored, want := range map[string]Stray{
		"é\uFFFD":             {},
		"caf\xe9 \x80":        {},
		"\xff\xfe\xe9\x00":    {},
		"\xe9 é":              {Byte: 0xe9},
		"é\r\n\r\n\x80\xe9":   {Byte: 0x80, Offset: 4},
		"\uFEFF\uFEFFcaf\xe9": {Byte: 0xe9, Offset: 3},
		"\uFEFFcaf\xe9":       {Byte: 0xe9, Offset: 3},
	} {
		if _, got, err := Read(strings.NewReader(stored)); got != want || err != nil {
			t.Errorf("%q: got %v, %v; want %v", stored, got, err, want)
		}
	}
}

type endless struct{}

var filler = strings.Repeat("a", 1<<16)

func (endless) Read(buffer []byte) (int, error) { return copy(buffer, filler), nil }

func TestReadStopsAtTheLimit(t *testing.T) {
	if text, _, err := Read(io.LimitReader(endless{}, MaxBytes)); len(text) != MaxBytes || err != nil {
		t.Errorf("at the limit got %d bytes and %v", len(text), err)
	}
	if _, _, err := Read(endless{}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("an endless text gives %v", err)
	}
}

func TestReasonOfAFailedRead(t *testing.T) {
	_, _, err := Read(iotest.ErrReader(&fs.PathError{Op: "read", Path: "file", Err: fs.ErrPermission}))
	if got := Reason(err); got != fs.ErrPermission {
		t.Errorf("got %v, want only %v", got, fs.ErrPermission)
	}
}
