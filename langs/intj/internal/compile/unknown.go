package compile

import (
	"fmt"
	"strings"

	"github.com/esorun/esorun/internal/text/suggest"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// Comparing names takes time in the square of their length, so a hint is sought only within bounds.
const (
	maxHintedBytes    = 100
	maxHintCandidates = 2000
)

// UnknownName returns the error of using a name that has no value in s.
func (s *Scope) UnknownName(name string) *value.Fault {
	if s.Lookup(name) != nil {
		return value.Errorf("%q is used before it is bound", value.Shorten(name)).
			WithHint("lines run from top to bottom, and the words of a line from right to left")
	}
	return value.Errorf("unknown name %q", value.Shorten(name)).WithHint(s.hint(name))
}

func (s *Scope) hint(name string) string {
	if hint := syntax.TypographyHint(name); hint != "" || len(name) > maxHintedBytes {
		return hint
	}
	if left, right, ok := strings.Cut(name, "="); ok && right != "" && right[0] != '=' && strings.TrimRight(left, "<>!") == left {
		return fmt.Sprintf("to bind a name, put spaces around '=': %s", strings.TrimSpace(left+" = "+right))
	}
	if digits := strings.TrimPrefix(name, "-"); strings.HasPrefix(digits, "0") && strings.Trim(digits, "0123456789") == "" {
		return "a number has no leading zeros, and an octal one starts with 0o"
	}
	var names []string
	for b := range s.Visible() {
		if len(b.Name) <= 2*len(name) && (len(names) < maxHintCandidates || b.Storage == StorageBuiltin) {
			names = append(names, b.Name)
		}
	}
	if nearest, ok := suggest.Nearest(name, names); ok {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	return ""
}
