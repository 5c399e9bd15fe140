package textfile_test

import (
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/esorun/esorun/internal/text/textfile"
)

// FuzzRead checks that any bytes give clean text, and that this text survives each way of saving it.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"größe €\r\n😀\r", "\xef\xbb\xbfcaf\xe9\x81", "\xff\xfea\x00\x00\xd8\r", "\x00a\x00\n", "\xff\xfe\x00\x00a\x00\x00", "\x00\x00\xfe\xff\xff\xff\xff\xff",
		"\u3000", // In big-endian UTF-16, its zero lies where little-endian text has most.
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, stored string) {
		text, _, err := textfile.Read(strings.NewReader(stored))
		if err != nil || !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Fatalf("got %q and %v, want UTF-8 with LF line ends", text, err)
		}
		if streamed, err := io.ReadAll(textfile.NewReader(strings.NewReader(stored))); err != nil || !utf8.Valid(streamed) {
			t.Fatalf("the reader gave %q and %v, want UTF-8", streamed, err)
		}
		if strings.Contains(text, "\x00") || strings.HasPrefix(text, "\uFEFF") {
			return // These could be taken for another encoding's zeros or mark.
		}
		for _, form := range []encoding.Encoding{
			unicode.UTF8, unicode.UTF8BOM,
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		} {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				saved, err := form.NewEncoder().String(strings.ReplaceAll(text, "\n", lineEnd))
				if err != nil {
					t.Fatal(err)
				}
				if again, _, err := textfile.Read(strings.NewReader(saved)); err != nil || again != text {
					t.Errorf("%q gave %q and %v, want %q", saved, again, err, text)
				}
			}
		}
	})
}
