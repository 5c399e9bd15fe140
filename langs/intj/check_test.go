package intj_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/sdk"
)

// warningsOf returns the column and the message of each warning about a program.
func warningsOf(t *testing.T, program sdk.Program) string {
	t.Helper()
	diagnostics, err := intj.Language{}.Check(t.Context(), program)
	if err != nil {
		t.Fatal(err)
	}
	var warnings []string
	for _, d := range diagnostics {
		if d.Severity == sdk.SeverityWarning {
			warnings = append(warnings, fmt.Sprint(d.Position.Column, " ", d.Message))
		}
	}
	return strings.Join(warnings, "; ")
}

func TestSlips(t *testing.T) {
	const (
		rebinds  = ` this binds a new "n", and the outer one keeps its value`
		uncalled = ` gets this function itself, and does not call it`
	)
	for text, want := range map[string]string{
		`n = 0, each [1] (x =, n = + n x), print n`:               "23" + rebinds,
		`n = 0, each [1] (x =, n = + n x, print n)`:               "23" + rebinds,
		`n = 9, while (> n 0) (n = - n 1, print n)`:               "23" + rebinds,
		`n = 5, each [1] (x =, when x (n = 1)), print n`:          "31" + rebinds,
		`f = (n = 7, times 2 (n = if n (+ n 1) (n), print n), n)`: "22" + rebinds,
		`n = 5, grow = (n = + n 1), grow`:                         "16" + rebinds,
		`print and (false) (false)`:                               `11 "and"` + uncalled,
		`f = (x =, std.or > x 1 (< x 0))`:                         `24 "or"` + uncalled,
		`print not (false)`:                                       `11 "not"` + uncalled,
		`print("a", "b")`:                                         `6 "print"` + uncalled,
		`print("a")`:                                              `6 "print"` + uncalled,
		`print (+ 1 2)`:                                           `7 "print"` + uncalled,
		`* 3 (+ 1 2)`:                                             `5 "*"` + uncalled,
		`add = (a =, b =, + a b), add(1, 2)`:                      `29 "add" gets one function here, not 2 arguments`,

		`n = 5, f = (n = 2, print n), f, print n`:                        "",
		`n = 5, f = (n = + n 1, print n), f, print n`:                    "",
		`n = 0, each [1] (n =, print 1), print n`:                        "",
		`n = 0, each [1] (x =, n = * x 2, print n), print n`:             "",
		`dir = "a", each ["b"] (x =, dir = + dir x, print dir)`:          "",
		`each [" a"] (s =, when s (s = trim s, print s), print s)`:       "",
		`f = (1), each [1] (n =, f = (n =, when > n 0 (f - n 1)), f n)`:  "",
		`n = 1, times 2 (show = (print n), n = 2, show)`:                 "",
		`each [1] (x =, max = max x 2, len = 3)`:                         "",
		`and = (a =, b =, if (a) (b) false), and (false) (false)`:        "",
		`or invoke (false) true, and if true (1) (2) true`:               "",
		`test = (f =, f), and test (true) test (false)`:                  "",
		`a = [], push_array_back(1) a, set {} k: (+ 1), type(1), pop(1)`: "",
		`print (1), invoke(1, 2), print array(1, 2), print [(+ 1 2)]`:    "",
		`twice = (f =, f, f), twice(print 1, print 2)`:                   "",
	} {
		if got := warningsOf(t, programOf(text, nil)); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestExamplesHaveNoWarnings(t *testing.T) {
	paths, _ := filepath.Glob("../../examples/intj/*.intj")
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if got := warningsOf(t, sdk.Program{Source: sdk.Source{Name: path, Text: string(text)}}); got != "" {
			t.Errorf("%s: %s", path, got)
		}
	}
}
