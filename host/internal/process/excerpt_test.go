package process

import (
	"fmt"
	"io"
	"strings"
	"testing"
)

// numbers returns one line for each number from first to last.
func numbers(first, last int) string {
	var text strings.Builder
	for i := first; i <= last; i++ {
		fmt.Fprintln(&text, i)
	}
	return text.String()
}

func TestExcerpt(t *testing.T) {
	for _, test := range []struct{ name, written, want string }{
		{"short", numbers(1, 12), numbers(1, 12)},
		{"unfinished", "a\nb", "a\nb"},
		{"long", numbers(1, 1000), numbers(1, 6) + "[988 of 1000 lines left out]\n" + numbers(995, 1000)},
		{
			"crash after a log", numbers(1, 99) + "fatal error: oops\n" + numbers(101, 200),
			numbers(1, 6) + "[87 of 200 lines left out]\n" + numbers(94, 99) + "fatal error: oops\n" + numbers(101, 105) +
				"[89 of 200 lines left out]\n" + numbers(195, 200),
		},
		{"long line", "<" + strings.Repeat("x", 100_000) + ">\n", "<" + strings.Repeat("x", 199) + "..." + strings.Repeat("x", 199) + ">"},
	} {
		var whole, bytewise excerpt
		_, _ = io.WriteString(&whole, test.written)
		for _, b := range []byte(test.written) {
			_, _ = bytewise.Write([]byte{b})
		}
		if want := strings.TrimSpace(test.want); whole.String() != want || bytewise.String() != want {
			t.Errorf("%s: got %q, and byte by byte %q; want %q", test.name, &whole, &bytewise, want)
		}
	}
}
