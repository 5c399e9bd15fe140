package judge

import (
	"strings"
	"testing"
)

func TestCompareShowsTheDifference(t *testing.T) {
	long := strings.Repeat("x", 5000)
	for name, test := range map[string]struct{ expected, output, place, inDiff, hint string }{
		"later line":    {"a\nbc\n", "a\nbd\n", "f:2:2", "-bc\n+bd\n", ""},
		"in characters": {"äö", "äü", "f:1:2", "+äü\n", ""},
		"last newline":  {"a\n", "a", "f:1:2", "+a\n\\ No newline at end of file\n", "only spaces or line ends differ"},
		"line ends":     {"a\r\n", "a\n", "f:1:2", "-a\\r\n+a\n", "only spaces or line ends differ"},
		"tab":           {"a b\n", "a\tb\n", "f:1:2", "+a\\tb\n", "only spaces or line ends differ"},
		"stray bytes":   {"\xfe\n", "\xff\n", "f:1:1", "-\\xfe\n+\\xff\n", ""},
		"controls":      {"\n", "\x1b[2J\u009b\n", "f:1:1", "+\\x1b[2J\\u009b\n", ""},
		"long line":     {long + "A" + long, long + "B" + long, "f:1:5001", "xBx", ""},
		"many lines":    {"", strings.Repeat("y\n", 1000), "f:1:1", "+y\n(963 more lines)\n", ""},
	} {
		got := compare("f", []byte(test.expected), []byte(test.output))
		if got.diagnostic.Position.String() != test.place || got.diagnostic.Hint != test.hint ||
			!strings.Contains(got.diff, test.inDiff) || len(got.diff) > 500 {
			t.Errorf("%s: got %v [%s] and:\n%.600s", name, got.diagnostic, got.diagnostic.Hint, got.diff)
		}
	}
}
