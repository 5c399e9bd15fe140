package terminal

import (
	"bytes"
	"unicode/utf8"

	"github.com/nyaosorg/go-readline-ny/keys"
)

const escape = 0x1b

func isText(c byte) bool { return c == '\t' || c >= ' ' && c != 0x7f }

// leadingKey returns the key that typed starts with, and how many bytes it takes. A key is a character,
// an escape sequence, or Esc and the character that makes a bound Alt key with it. If typed may end
// within the key, isWhole is false, and the key is what to settle for should nothing follow.
func leadingKey(typed []byte, isBound func(key string) bool) (key string, length int, isWhole bool) {
	switch {
	case bytes.HasPrefix(typed, []byte("\r\n")):
		return keys.Enter, 2, true
	case typed[0] == '\n':
		return keys.Enter, 1, true
	case typed[0] != escape:
		_, length = utf8.DecodeRune(typed)
		isWhole = utf8.FullRune(typed)
	case len(typed) == 1:
		length = 1
	case typed[1] == '[' || typed[1] == 'O':
		length, isWhole = sequenceLength(typed)
	case isBound(string(typed[:2])):
		length, isWhole = 2, true
	default:
		length, isWhole = 1, true
	}
	return string(typed[:length]), length, isWhole
}

// sequenceLength measures an escape sequence: two bytes, any parameters and a final byte, as in ECMA-48.
// Where there is no such sequence, Esc is a key by itself.
func sequenceLength(typed []byte) (length int, isWhole bool) {
	for i := 2; i < len(typed); i++ {
		switch c := typed[i]; {
		case c == '[' && i == 2: // The Linux console's F1 is Esc [ [ A.
		case '@' <= c && c <= '~':
			return i + 1, true
		case c < ' ' || c > '~':
			return 1, true
		}
	}
	return 1, false
}

// textLength returns how many bytes of whole characters lie before the first control key.
func textLength(typed []byte) int {
	length := 0
	for length < len(typed) && isText(typed[length]) && utf8.FullRune(typed[length:]) {
		_, size := utf8.DecodeRune(typed[length:])
		length += size
	}
	return length
}
