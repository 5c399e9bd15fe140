package syntax

import (
	"strings"
	"testing"
)

func TestPlainLengthStopsAtJustTheSpecialBytes(t *testing.T) {
	for _, quote := range []byte{'"', '\''} {
		for _, filler := range []string{" ", "#", "]", "\xa2", "\xff"} {
			for c := range 256 {
				for at := range 19 {
					text := strings.Repeat(filler, at) + string([]byte{byte(c)}) + strings.Repeat(filler, 18-at)
					want := len(text)
					if c < ' ' || c == '\\' || c == int(quote) {
						want = at
					}
					if got := plainLength(text, quote); got != want {
						t.Fatalf("%q within %c: got %d, want %d", text, quote, got, want)
					}
				}
			}
		}
	}
}
