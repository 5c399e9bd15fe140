package textfile

import (
	"bytes"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// The byte-order marks.
const (
	markUTF8    = "\xEF\xBB\xBF"
	markUTF16LE = "\xFF\xFE"
	markUTF16BE = "\xFE\xFF"
	markUTF32LE = "\xFF\xFE\x00\x00"
	markUTF32BE = "\x00\x00\xFE\xFF"
)

// sampleBytes is how much of a text is searched for the zeros of UTF-16.
const sampleBytes = 4096

// detect returns the encoding of a text that starts so, and the length of its byte-order mark. A mark
// overrules the declared encoding, which may be nil.
func detect(start []byte, declared encoding.Encoding) (found encoding.Encoding, markBytes int) {
	startsWith := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	switch {
	case startsWith(markUTF8):
		return LenientUTF8{}, len(markUTF8)
	case startsWith(markUTF32LE):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), len(markUTF32LE)
	case startsWith(markUTF32BE):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), len(markUTF32BE)
	case startsWith(markUTF16LE):
		return utf16(unicode.LittleEndian), len(markUTF16LE)
	case startsWith(markUTF16BE):
		return utf16(unicode.BigEndian), len(markUTF16BE)
	case declared != nil:
		return declared, 0
	case mostlyZeroAt(start, 1):
		return utf16(unicode.LittleEndian), 0
	case mostlyZeroAt(start, 0):
		return utf16(unicode.BigEndian), 0
	}
	return LenientUTF8{}, 0
}

func utf16(order unicode.Endianness) encoding.Encoding {
	return unicode.UTF16(order, unicode.IgnoreBOM)
}

// isPartOfMark reports whether more bytes could make a byte-order mark of these, or a longer one.
func isPartOfMark(start []byte) bool {
	for _, mark := range [...]string{markUTF8, markUTF16BE, markUTF32LE, markUTF32BE} {
		if len(start) < len(mark) && strings.HasPrefix(mark, string(start)) {
			return true
		}
	}
	return false
}

// mostlyZeroAt reports whether that byte of many pairs is zero and the other seldom is. Programs and data
// are largely ASCII, so this is how UTF-16 without a byte-order mark looks.
func mostlyZeroAt(start []byte, half int) bool {
	sample := start[:min(len(start), sampleBytes)]
	if len(sample)%2 != 0 {
		return false
	}
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	if zeros[half] < 2 || zeros[1-half] > zeros[half]/8 {
		return false
	}
	// A list of short words that each end in NUL has many zeros too, but none in its first pair.
	pairs := len(sample) / 2
	return zeros[half] > pairs/2 || zeros[half] > pairs/4 && sample[half] == 0
}
