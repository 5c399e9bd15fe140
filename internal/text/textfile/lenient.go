package textfile

import (
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

// LenientUTF8 is UTF-8 in which each stray byte, one that is part of no character, is read as
// Windows-1252. It reads a text in either encoding, and one that two editors have saved in turn.
type LenientUTF8 struct{ transform.NopResetter }

func (l LenientUTF8) NewDecoder() *encoding.Decoder { return &encoding.Decoder{Transformer: l} }

func (LenientUTF8) NewEncoder() *encoding.Encoder { return encoding.Nop.NewEncoder() }

// Transform decodes. It holds back only the start of a character that more bytes could complete.
func (LenientUTF8) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) <= len(dst) && utf8.Valid(src) {
		return copy(dst, src), len(src), nil
	}
	for read < len(src) {
		char, size := utf8.DecodeRune(src[read:])
		if isStray(char, size) {
			if !atEOF && !utf8.FullRune(src[read:]) {
				return written, read, transform.ErrShortSrc
			}
			char = charmap.Windows1252.DecodeByte(src[read])
		}
		if written+utf8.RuneLen(char) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], char)
		read += size
	}
	return written, read, nil
}

// isStray reports whether [utf8.DecodeRune], which returned these, met a stray byte.
func isStray(char rune, size int) bool { return char == utf8.RuneError && size == 1 }

// findFirstStray returns a text's first stray byte, and whether the text has any UTF-8 beyond ASCII.
func findFirstStray(stored []byte) (first Stray, hasUTF8 bool) {
	for offset := 0; offset < len(stored) && (first.Byte == 0 || !hasUTF8); {
		char, size := utf8.DecodeRune(stored[offset:])
		if isStray(char, size) && first.Byte == 0 {
			first = Stray{Byte: stored[offset], Offset: offset}
		}
		hasUTF8 = hasUTF8 || size > 1
		offset += size
	}
	return first, hasUTF8
}
