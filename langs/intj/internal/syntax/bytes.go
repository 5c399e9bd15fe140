package syntax

import (
	"math/bits"
	"unicode/utf8"
)

// The lowest and the top bit of each byte of a word.
const ones, tops = 0x0101010101010101, 0x8080808080808080

// isBlank reports whether c is white space in plain JSON.
func isBlank(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// mayStartTrivia reports whether white space or a comment can begin with c. Beyond ASCII, int8 is negative.
func mayStartTrivia(c byte) bool { return int8(c) <= ' ' || c == '/' }

// plainLength returns how many bytes come before the first quote, backslash or control character. It tests eight
// at a time. Subtracting n from each byte of a word sets the top bit of the lowest byte that is below n, and of
// none before it.
func plainLength(text string, quote byte) int {
	at := 0
	for ; at+8 <= len(text); at += 8 {
		word := littleEndian(text[at : at+8])
		quotes, backslashes := word^ones*uint64(quote), word^ones*'\\'
		if found := ((quotes - ones) | (backslashes - ones) | (word - ones*' ')) &^ word & tops; found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(text) && text[at] != quote && text[at] != '\\' && text[at] >= ' ' {
		at++
	}
	return at
}

// countCharacters is [utf8.RuneCountInString] for valid UTF-8, eight bytes at a time. It leaves out those of the form
// 10xxxxxx, which continue a character.
func countCharacters(text string) int {
	count := len(text)
	for ; len(text) >= 8; text = text[8:] {
		word := littleEndian(text)
		count -= bits.OnesCount64(word &^ (word << 1) & tops)
	}
	for i := range len(text) {
		if !utf8.RuneStart(text[i]) {
			count--
		}
	}
	return count
}

// littleEndian compiles to one load.
func littleEndian(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}
