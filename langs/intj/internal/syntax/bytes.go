package syntax

import "math/bits"

// isBlank reports whether c is white space in plain JSON.
func isBlank(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// mayStartTrivia reports whether white space or a comment can begin with c. Beyond ASCII, int8 is negative.
func mayStartTrivia(c byte) bool { return int8(c) <= ' ' || c == '/' }

// plainLength returns how many bytes come before the first quote, backslash or control character. It tests eight
// at a time. Subtracting n from each byte of a word sets the top bit of the lowest byte that is below n, and of
// none before it.
func plainLength(text string, quote byte) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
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

// littleEndian compiles to one load.
func littleEndian(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}
