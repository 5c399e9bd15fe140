package indexrange

import (
	"fmt"
	"testing"
)

func TestPages(t *testing.T) {
	for path, want := range map[string]string{
		"3..5":                  `3 to 5, and ""`,
		"-2..-2":                `-2 to -2, and ""`,
		"a.b[7..]":              `a.b[7] to a.b[106], and "a.b[107..]"`,
		"s[..250]":              `s[151] to s[250], and "s[..150]"`,
		"..":                    `0 to 99, and "100.."`,
		"0..5000":               `0 to 999, and "1000..5000"`,
		"9223372036854775807..": `9223372036854775807 to 9223372036854775807, and ""`,
		"5..3":                  "error: the range 5..3 is empty",
		"5":                     "no range",
		`a["1..2"]`:             "no range",
		"a..b":                  "no range",

		"-9223372036854775808..9223372036854775807": `-9223372036854775808 to -9223372036854774809, and "-9223372036854774808..9223372036854775807"`,
	} {
		got := "no range"
		if r, isRange, err := Parse(path); err != nil {
			got = err.Error()
		} else if isRange {
			indexes, rest := r.Page()
			got = fmt.Sprintf("%s to %s, and %q", r.Name(indexes[0]), r.Name(indexes[len(indexes)-1]), rest)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}
