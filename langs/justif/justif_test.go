package justif

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

type trial = langtest.Trial

func TestRun(t *testing.T) {
	small := sdk.Limits{MaxMemory: 1 << 20}
	langtest.RunCases(t, Language{}, []langtest.Case{
		{Name: "empty"},
		{Name: "letters are whitespace", Trial: trial{Text: "print ! fourty 4 two 2, é!_"}, Output: "42\n42\n"},
		{Name: "recent literals", Trial: trial{Text: "!$,!3,!4,!$,!_"}, Output: "-1\n3\n4\n3\n4\n"},
		{Name: "lowest by minus one", Trial: trial{Text: ".0=9223372036854775807,.0+1,.1-1,.0/.1,!.0"}, Output: "-9223372036854775808\n"},
		{Name: "a call's value", Trial: trial{Text: "~1?.1==2,.1+=2,!.1:21"}, Output: "42\n"},
		{Name: "far cells", Trial: trial{Text: ".0-9000000000000000000,..0=1,.9000000000000000000=2,!..0,!.9000000000000000000", Limits: small}, Output: "1\n2\n"},
		{Name: "strings are values", Trial: trial{Text: `.0="añb",.1=.0,.1!1=65,>.0,>.1,!.0!3`}, Output: "añbaAb0\n"},
		{Name: "input", Trial: trial{Text: "<.0,!.0,<.0,!.0", Input: "é"}, Output: "233\n-1\n"},
		{Name: "a loop takes no memory", Trial: trial{Text: "+.0=3000000?.0+1,=1:!.0", Limits: small}, Output: "3000000\n"},
		{Name: "deep recursion unwinds", Trial: trial{Text: "~1?=2,!.1:+.0=100000?.0+1,=2,~2?.1+1::"}, Output: "100000\n"},
		{Name: "old strings are collected", Trial: trial{Text: `+.0=100000?.0+1,.1="abcdefgh",.1!0+1,.2=.1,.2!1+1,=1:>.1,>.2`, Limits: small}, Output: "bbcdefghbccdefgh"},
		{Name: "defines", Trial: trial{Text: "!N", Options: map[string]sdk.Value{"opp": sdk.Bool(true), "defines": sdk.List("N=7")}}, Output: "7\n"},

		{Name: "division by zero", Trial: trial{Text: "!1,\n.0/.1"}, Output: "1\n", Report: "p:2:3: error: division by zero"},
		{
			Name: "outside a string", Trial: trial{Text: `.3="ab",.3!2=0`},
			Report: "p:1:9: error: character 2 is outside the string in cell 3, whose length is 2 [characters count from 0, and a string never grows]",
		},
		{
			Name: "endless recursion", Trial: trial{Text: "=1,0", Limits: small},
			Kind: sdk.LimitReached, Report: "p:1:1: error: memory limit of 1MiB reached (--max-memory)",
		},
		{
			Name: "endless cells", Trial: trial{Text: ".0+1,..0=1,=1", Limits: small},
			Kind: sdk.LimitReached, Report: "p:1:9: error: memory limit of 1MiB reached (--max-memory)",
		},
		{
			Name: "endless output", Trial: trial{Text: "!12,=1", Limits: sdk.Limits{MaxOutput: 4}}, Output: "12\n1",
			Kind: sdk.LimitReached, Report: "p:1:1: error: output limit of 4B reached (--max-output)",
		},
		{
			Name: "an unknown option", Trial: trial{Options: map[string]sdk.Value{"op": sdk.Bool(true)}},
			Kind: sdk.UsageError, Report: `error: justif has no option "op" [did you mean "opp"?]`,
		},
	})
}

func TestSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		".0?1":                 "p:1:3: error: this '?' has no ':'",
		`.0="open`:             "p:1:4: error: this string is never closed",
		"!9223372036854775808": "p:1:2: error: the number does not fit in 64 bits",
		"!1,\n.0=":             "p:2:4: error: expected a number, a string, a cell or a call, found the end",
		"!-1":                  "p:1:2: error: expected a number or a cell, found '-' [there are no negative literals",
		".0=“a”":               "p:1:4: error: expected a number, a string, a cell or a call, found '“' [this is a typographic quote",
		"!1:":                  "p:1:3: error: expected ',' or the end of the program, found ':'",
		"+.0?1:2":              "p:1:4: error: expected the '=' of a comparison",
	} {
		got := langtest.Run(t, Language{}, trial{Text: text})
		if !strings.HasPrefix(got.Report(), want) || got.Failure.Kind != sdk.SyntaxError || got.Output != "" {
			t.Errorf("%q: got %v\nwant %s", text, got, want)
		}
	}
}

func TestHints(t *testing.T) {
	for _, test := range []struct {
		text, want string
		withOPP    bool
	}{
		{text: ".0=7,.0%2", want: "[JUSTIF has no remainder"},
		{text: "!1 per cent %", want: "[a comment may hold only"},
		{text: ".0&1", want: "[the only operators"},
		{text: "!1;!2", want: "[a comma separates"},
		{text: ".0=7\n.1=2", want: "[a comma may be missing"},
		{text: "~1?!1 >2:0", want: "[a comma may be missing"},
		{text: ".0=7\n+.0=1?1:2", want: "[a comma may be missing"},
		{text: "!1 the end.", want: "[a comment may hold only"},
		{text: ".0=.1+2", want: "[an instruction has one operator"},
		{text: `>.0="a"`, want: "[a store is an instruction of its own"},
		{text: "##:A 1", want: "[OPP directives need --opp"},
		{text: "#define A 1", want: "[OPP writes #define as ##:NAME BODY; OPP directives need --opp"},
		{text: "#define A 1", withOPP: true, want: "[OPP writes #define as ##:NAME BODY]"},
		{text: "!1,\n#endif", withOPP: true, want: "[OPP writes #endif as ##.]"},
		{text: "!1 ##:A 1", withOPP: true, want: "[an OPP directive starts its line"},
		{text: "##:say .0=#0,>.0\nsay(\"a,b\")", withOPP: true, want: "p:2:1: note: a comma ends an argument of say"},
		{text: "##:say .0=#0,>.0\nsay(\"a,b\"),\nsay(\"c\")", withOPP: true, want: "p:2:1: note: a comma ends an argument of say"},
	} {
		got := langtest.Run(t, Language{}, trial{Text: test.text, Options: map[string]sdk.Value{"opp": sdk.Bool(test.withOPP)}})
		if !strings.Contains(got.Report(), test.want) {
			t.Errorf("%q: got %v\nwant %s", test.text, got, test.want)
		}
	}
}

func TestAdviceOfHintsWorks(t *testing.T) {
	withOPP := map[string]sdk.Value{"opp": sdk.Bool(true)}
	langtest.RunCases(t, Language{}, []langtest.Case{
		{Name: "remainder", Trial: trial{Text: ".0=17,.1=5,.2=.0,.2/.1,.2*.1,.0-.2,!.0"}, Output: "2\n"},
		{
			Name: "all arguments, and no note", Trial: trial{Text: "##:say .0=##0..n,>.0\nsay(\"a, b\"),.1/0", Options: withOPP},
			Output: "a, b", Report: "p:2:15: error: division by zero",
		},
	})
}

func TestNestingLimit(t *testing.T) {
	nested := func(depth int) trial { return trial{Text: "!" + strings.Repeat(".", depth) + "0"} }
	if got := langtest.Run(t, Language{}, nested(sdk.MaxNesting)); got.Output != "0\n" {
		t.Errorf("at the limit: got %v", got)
	}
	if got := langtest.Run(t, Language{}, nested(sdk.MaxNesting+1)); got.Failure == nil || got.Failure.Kind != sdk.LimitReached {
		t.Errorf("beyond it: got %v", got)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"~1?=2:~2?!1:0": "",
		"!1 2":          "p:1:2: warning: these digits join across whitespace into the number 12",
		"!_":            "p:1:2: warning: '_' is -1 here",
		".0/0":          "p:1:3: warning: this divides by zero",
		`.0+"a"`:        "p:1:4: warning: this string stands where a number is needed",
		"~1?0:~2?0:0":   "p:1:6: warning: index 2 is tested but never called",
		"~1?=2:0":       "p:1:4: warning: index 2 is called but never tested",
		"~1?0:~1?0:0":   "p:1:6: warning: index 1 was already tested",
		"+.0=1,!.0":     "p:1:1: warning: the result of this comparison is not used",
		".0,!1":         "p:1:1: warning: this value is not used",
	} {
		warnings, err := Language{}.Check(t.Context(), trial{Text: text}.Program())
		if got := langtest.Report(warnings); err != nil || !strings.HasPrefix(got, want) || len(warnings) != min(len(want), 1) {
			t.Errorf("%q: got %q and %v, want %q", text, got, err, want)
		}
	}
}
