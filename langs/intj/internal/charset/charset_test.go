package charset

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestReader(t *testing.T) {
	for _, test := range []struct{ name, charset, stored, want string }{
		{"no charset", "", "caf\xe9 Zoë", "café Zoë"},
		{"declared Latin-1", "ISO-8859-1", "Ã\x80", "Ãƒ€"},
		{"declared Cyrillic", "windows-1251", "\xe4\xe0", "да"},
		{"declared Japanese", "Shift_JIS", "\x93\xfa\x96\x7b", "日本"},
		{"declared UTF-16", "utf-16be", "\x4e\x16", "世"},
		{"declared UTF-8 that is not", "utf-8", "Zo\xeb", "Zoë"},
		{"a mark overrules", "koi8-r", "\uFEFFé", "é"},
		{"an unknown charset", "none", "é\xe9", "éé"},
	} {
		for _, deliver := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
			decoded := NewReader(deliver(strings.NewReader(test.stored)), test.charset)
			if err := iotest.TestReader(decoded, []byte(test.want)); err != nil {
				t.Errorf("%s: %v", test.name, err)
			}
		}
	}
}
