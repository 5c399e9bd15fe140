package suggest

import (
	"strings"
	"testing"
)

func TestHint(t *testing.T) {
	keys := []string{"timeout", "max_steps", "max_memory", "c"}
	const all = "the choices are c, max_memory, max_steps, timeout"
	for word, want := range map[string]string{
		"timeot":                   `did you mean "timeout"?`,
		"TIMEOUT":                  `did you mean "timeout"?`,
		"max-step":                 `did you mean "max_steps"?`,
		"colour":                   all,
		"x":                        all, // One edit from "c", but with nothing of it left.
		"":                         all,
		strings.Repeat("t", 1<<16): all,
	} {
		if got := Hint(word, keys); got != want {
			t.Errorf("Hint(%.20q) = %q, want %q", word, got, want)
		}
	}
	if got := Hint("word", nil); got != "" {
		t.Errorf("with no candidates got %q, want no hint", got)
	}
}

func TestNearestPrefersTheCloser(t *testing.T) {
	if got, found := Nearest("justi", []string{"jus", "justif", "ju"}); got != "justif" || !found {
		t.Errorf("got %q, %v; want justif", got, found)
	}
}
