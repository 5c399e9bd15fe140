package debug

import (
	"fmt"
	"strings"
	"testing"
)

func watchSample(name string) (func() string, error) {
	value, ok := map[string]string{
		"n": "7", "5": "65", ".6": "0", "big": "9007199254740993", "half": "0.5", "word": `"a && b"`, `t["x y"]`: "true",
		"unset": "", "list": "[1, 2]", "nan": "3",
	}[name]
	if !ok {
		return nil, fmt.Errorf("no name %s", name)
	}
	return func() string { return value }, nil
}

func TestConditions(t *testing.T) {
	for text, want := range map[string]bool{
		"n==7": true, "n = 7": true, "n != 7": false, "n<7": false, "n <= 7": true, "n > -1": true, "n >= 8": false,
		"n == 7.0": true, "half < 1": true, "big > 9007199254740992": true, "n > nan": true,
		"5 == 'A'": true, "5 > .6": true, "n": true, ".6": false, "unset": false, `t["x y"] == true`: true,
		`word == "a && b"`: true, `word < "b"`: true, `word == "\x61 && b"`: true,
		"unset < 1": false, "unset == 0": false, "unset != 0": true, "list > 0": false, "word >= 0": false, "list == list": true,
		"n == 7 || n == 1 && .6": true, "(n == 7 || n == 1) && .6": false,
	} {
		holds, err := compileCondition(text, watchSample)
		if err != nil || holds() != want {
			t.Errorf("%s: got the error %v, or not %t", text, err, want)
		}
	}
}

func TestBadConditions(t *testing.T) {
	for text, want := range map[string]string{
		"":                        "expected a name at the end",
		"n >":                     "expected a value or a name at the end",
		"> 5":                     `expected a name in the condition, found ">"`,
		"n 5":                     `expected && or || in the condition, found "5"`,
		"(n > 5":                  `expected ")" at the end`,
		"n == other":              "no name other",
		`word == "open`:           `no name "open`,
		strings.Repeat("(", 2000): "longer than 1000 bytes",
	} {
		if _, err := compileCondition(text, watchSample); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %s", text, err, want)
		}
	}
}
