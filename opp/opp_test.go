package opp_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esorun/esorun/opp"
	"github.com/esorun/esorun/sdk"
)

type files map[string]string

func (f files) load(path string) (sdk.Source, error) {
	path = filepath.ToSlash(path)
	text, ok := f[path]
	if !ok {
		return sdk.Source{}, fmt.Errorf("cannot read %s: %w", path, fs.ErrNotExist)
	}
	return sdk.Source{Name: path, Text: text}, nil
}

func process(t *testing.T, text string, included files, defines ...string) (*opp.Result, error) {
	t.Helper()
	inEnv := func(name string) (string, bool) { return "", name == "IN_ENV" }
	return opp.Process(t.Context(), sdk.Source{Name: "src/main", Text: text},
		opp.Options{Defines: defines, Load: included.load, LookupEnv: inEnv})
}

func ifDefined(name string) string {
	return strings.ReplaceAll("##~(~N|~N)|~(~N|~N)\n", "N", name)
}

func TestOutput(t *testing.T) {
	for _, test := range []struct {
		name, text, want string
		defines          []string
		files            files
	}{
		{name: "plain text is untouched", text: "a # b\n\n  c ## d", want: "a # b\n\n  c ## d"},
		{name: "empty", text: "", want: ""},

		{name: "nand with one defined", text: "##~A|~B\nyes\n##@\nno\n##.\n", defines: []string{"A"}, want: "yes\n"},
		{name: "nand with both defined", text: "##~A|~B\nyes\n##@\nno\n##.\n", defines: []string{"A", "B"}, want: "no\n"},
		{name: "else-if ignores the last condition", text: "##~A|~A\n1\n##@~B|~B\n2\n##@\n3\n##.\n", want: "1\n2\n"},
		{name: "blocks nest", text: ifDefined("A") + "##~B|~B\n1\n##@\n2\n##.\n##.\n3\n", want: "3\n"},
		{name: "a false block obeys nothing", text: ifDefined("A") + "##:X 1\n##<none.\n##what\n##.\nX\n", want: "X\n"},
		{name: "indented directives", text: "\t ##~A|~A  \n1\n  ##. \n", want: "1\n"},
		{name: "the environment defines", text: ifDefined("IN_ENV") + "IN_ENV\n##.\n", want: "IN_ENV\n"},
		{name: "undefine hides the environment", text: "##-IN_ENV\n" + ifDefined("IN_ENV") + "1\n##.\n", want: ""},

		{name: "defines", text: "A B [C] F(2)", defines: []string{"A", "B=x=y", "C=", "F(n)=n+n"}, want: "1 x=y [] 2+2"},
		{name: "the last define wins", text: "A", defines: []string{"A=1", "A=2"}, want: "2"},
		{name: "one blank ends the name", text: "##:A  b\n[A]", want: "[ b]"},
		{name: "redefine and undefine", text: "##:A 1\nA\n##:A 2\nA\n##-A\nA\n", want: "1\n2\nA\n"},
		{name: "whole identifiers", text: "##:e 1\ne ee _e 2e größe .e.", want: "1 ee _e 2e größe .1."},
		{name: "symbols match anywhere", text: "##:? Q\n##:ä ae\na?b bär", want: "aQb baer"},
		{name: "the longest name wins", text: "##:< a\n##:<< b\n##:X c\n##:X< d\n<<< X< X", want: "ba d c"},
		{name: "a shorter name stands in for one that lacks arguments", text: "##:+ a\n##:++ b#0\n++ ++(1)", want: "aa b1"},
		{name: "no arguments, no expansion", text: "##:F <#0>\nF F (1) F(2)", want: "F F (1) <2>"},
		{name: "arguments nest and are trimmed", text: "##:F #1|#0|#2\nF( a(b,c) , d )", want: "d|a(b,c)|"},
		{name: "argument ten", text: "##:F #10\nF(a,b,c,d,e,f,g,h,i,j,k)", want: "k"},
		{name: "named parameters", text: "##:F(a, i) a ab i ##i #0\nF(1,2)", want: "1 ab 2 1i 1"},
		{name: "quotes", text: `##:Q #"#0 #'#0 #"#1` + "\n" + `Q(a\"')`, want: `"a\\\"'" 'a\\"\'' ""`},
		{name: "trailing arguments", text: "##:F [##1..n]\nF(a,b,,c) F(a)", want: "[b, , c] []"},
		{name: "an empty macro swallows arguments", text: "##:dbg\na dbg(1,(2)) b dbg c", want: "a  b  c"},
		{name: "escapes", text: "##:E ##,#include ##,## ##,#0\nE", want: "#include ## #0"},
		{name: "results are scanned again", text: "##:A B B\n##:B C\n##:C 1\nA", want: "1 1"},
		{name: "a macro within its own arguments", text: "##:F [#0]\nF(F(F(x)))", want: "[[[x]]]"},
		{name: "an alias takes the arguments after it", text: "##:MAX #0>#1\n##:§ MAX\n§(1,2)!", want: "1>2!"},
		{name: "arguments may start in a result", text: "##:F #0+#1\n##:OPEN F(1\nOPEN 0,2)", want: "1 0+2"},
		{name: "neighbouring uses", text: "##:F #0\nF(a)F(b)", want: "ab"},
		{name: "a macro defines a macro", text: "##:MAKE ##:#0 <##,#0>\n  MAKE(m)\nm(7)\n", want: "<7>\n"},
		{name: "escapes are filled in a declared macro", text: "##:GET(n) ##:get_##,#0() n!\nGET(x)\nget_x()\n", want: "x!\n"},

		{name: "line number", text: "##:L ##_\n\n##_ L\n", want: "\n-2 -2\n"},
		{name: "random numbers", text: "##$ ##$", want: "1250496027 1116302264"},
		{name: "braces count what was written", text: "##:B {}}\nB B ##{ } ##} }}##}", want: "{}} {}} 2 } 0 }}2"},
		{name: "predefined at the start of a line", text: "##i\n", want: "1i\n"},

		{name: "includes share macros", text: "##:A 1\n##<x.\nB\n", files: files{"src/x": "A\n##:B 2"}, want: "1\n2\n"},
		{name: "an include ends its last line", text: "##<x.\nb", files: files{"src/x": "a"}, want: "a\nb"},
		{name: "path escapes", text: `##<\\..lib..a\.h.`, files: files{"lib/a.h": "1"}, want: "1\n"},
		{name: "beside the includer first", text: "##<d/x.", files: files{"src/d/x": "##<y.", "src/d/y": "near", "y": "far"}, want: "near\n"},
		{name: "then the working directory", text: "##<y.", files: files{"y": "far"}, want: "far\n"},
		{name: "a guarded cycle ends", text: "##<x.", files: files{"src/x": "##~X|~X\n##:X\n1\n##<x.\n##.\n"}, want: "1\n"},
	} {
		t.Run(test.name, func(t *testing.T) {
			result, err := process(t, test.text, test.files, test.defines...)
			if err != nil {
				t.Fatal(err)
			}
			if result.Text != test.want {
				t.Errorf("got %q, want %q", result.Text, test.want)
			}
		})
	}
}

// doubling defines M0 as leaf, and each further macro up to M60 as two of the one before.
func doubling(leaf string) string {
	text := "##:M0 " + leaf + "\n"
	for i := range 60 {
		text += fmt.Sprintf("##:M%d M%d M%[2]d\n", i+1, i)
	}
	return text + "M60\n"
}

// TestDoublingIsRefusedEarly counts the times that the context is consulted, which is once for each
// 64 KiB of work that is really done: 8,192 times if the limit is reached step by step.
func TestDoublingIsRefusedEarly(t *testing.T) {
	withArguments := "##:M0 #0\n"
	for i := range 60 {
		withArguments += fmt.Sprintf("##:M%d(a) M%d(a)M%[2]d(a)\n", i+1, i)
	}
	for name, text := range map[string]string{
		"nothing":           doubling(""),
		"a letter":          doubling("x"),
		"the line's number": doubling("##_"),
		"with arguments":    withArguments + "M60(x)",
		"nested uses":       "##:D #0#0\n" + strings.Repeat("D(", 60) + "x" + strings.Repeat(")", 60),
	} {
		ctx := &countingContext{Context: t.Context()}
		_, err := opp.Process(ctx, sdk.Source{Text: text}, opp.Options{})
		if failure, ok := errors.AsType[*sdk.Error](err); !ok || failure.Kind != sdk.LimitReached || ctx.asked > 100 {
			t.Errorf("%s: got %v after %d looks at the context", name, err, ctx.asked)
		}
	}
}

type countingContext struct {
	context.Context
	asked int
}

func (c *countingContext) Err() error {
	c.asked++
	return c.Context.Err()
}

func TestRepeatedExpansions(t *testing.T) {
	// WIDE is costly enough to be remembered, and writes 1,000 blanks.
	definitions := "##:NIL\n##:WIDE " + strings.Repeat("NIL ", 1000) + "\n##:F [#0]\n##:SET ##:V #0\n##:V 0\n"
	for name, test := range map[string]struct{ body, line, want string }{
		"are the same":               {"V", "M M M", "000"},
		"count their braces":         {"{", "M M ##{", "{{2"},
		"see a new definition":       {"V", "M M SET(1) M", "001"},
		"define again":               {"SET(1)", "M SET(2) M V", "1"},
		"draw new numbers":           {"##$,", "M M", "1250496027,1116302264,"},
		"count braces again":         {"{##{", "M M", "{1{2"},
		"take arguments that follow": {"F", "M M(1) M(2) M", "F[1][2]F"},
		"close an argument list":     {"F(a", "M b) M c)", "[ab][ac]"},
	} {
		result, err := process(t, definitions+"##:M WIDE "+test.body+"\n"+test.line, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.ReplaceAll(result.Text, " ", ""); got != test.want {
			t.Errorf("they %s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, test := range []struct {
		name, text, want string
		kind             sdk.Kind
		files            files
	}{
		{"open block", "\n##~A|~A\n", "src/main:2:1: error: this block is still open", sdk.SyntaxError, nil},
		{"stray end", " ##.", "src/main:1:2: error: ##. has no block", sdk.SyntaxError, nil},
		{"stray else", "##@", "##@ has no block", sdk.SyntaxError, nil},
		{"half a condition", "##~A\n##.", "src/main:1:5: error: malformed condition: expected '|~'", sdk.SyntaxError, nil},
		{"three operands", "##~A|~B|~C\n##.", "1:8: error: malformed condition: expected the end", sdk.SyntaxError, nil},
		{"open parenthesis", "##~(~A|~A|~B\n##.", "expected ')'", sdk.SyntaxError, nil},
		{"unknown directive", "##include x", "unknown directive", sdk.SyntaxError, nil},
		{"no name", "##: x", "has no name", sdk.SyntaxError, nil},
		{"nothing to undefine", "##-", "needs the name", sdk.SyntaxError, nil},
		{"open parameters", "##:F(a b", "parameter list", sdk.SyntaxError, nil},
		{"open arguments", "##:F #0\nx F(a", "src/main:2:3: error: the arguments of macro F", sdk.SyntaxError, nil},
		{"endless macro", "##:A B\n##:B A\n A", "src/main:3:2: error: the expansion of macro A never ends", sdk.SyntaxError, nil},
		{"endless and wide", "##:A " + strings.Repeat("-", 10_000) + "A\nA", "macro A never ends", sdk.SyntaxError, nil},
		{"doubling text", doubling(strings.Repeat("x", 1000)), "macro M60 outgrows the source limit", sdk.LimitReached, nil},
		{"doubling nothing", doubling(""), "expanding M60 passes", sdk.LimitReached, nil},
		{"deep condition", "##" + strings.Repeat("~(", sdk.MaxNesting+1), "nesting limit", sdk.LimitReached, nil},
		{"no final dot", `##<a\.`, "final '.'", sdk.SyntaxError, nil},
		{"missing include", "##<a.", "src/main:1:1: error: cannot read src/a", sdk.SyntaxError, nil},
		{"a block ends in its own file", "##~A|~A\n##<a.", "src/a:1:1: error: ##. has no block", sdk.SyntaxError, files{"src/a": "##."}},
		{"include cycle", "##<a.", "never end: src/a -> src/b -> src/a", sdk.SyntaxError, files{"src/a": "##<b.", "src/b": "##<a."}},
	} {
		t.Run(test.name, func(t *testing.T) {
			_, err := process(t, test.text, test.files)
			failure, ok := errors.AsType[*sdk.Error](err)
			if !ok || failure.Kind != test.kind || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %#v (%v), want kind %d and %q", err, err, test.kind, test.want)
			}
		})
	}
}

func TestBadDefineIsAUsageError(t *testing.T) {
	for _, define := range []string{"", "=1", "A B=1", "F(a=1"} {
		_, err := process(t, "", nil, define)
		if failure, ok := errors.AsType[*sdk.Error](err); !ok || failure.Kind != sdk.UsageError {
			t.Errorf("-D %q: got %v", define, err)
		}
	}
}

func TestOrigin(t *testing.T) {
	result, err := process(t, "##:IN q\n##:OUT pIN IN\né OUT r ##$ s\n##<x.\nu D", files{"src/x": "\n  t"}, "D=v")
	if err != nil {
		t.Fatal(err)
	}
	for letter, want := range map[string]string{
		"q": "src/main:3:3; src/main:2:1: note: in the expansion of OUT, defined here",
		"r": "src/main:3:7",
		"s": "src/main:3:13",
		"t": "src/x:2:3; src/main:4:1: note: src/x is included here",
		"u": "src/main:5:1",
		"v": `src/main:5:3; note: in the expansion of D, which -D or the option "defines" sets`,
	} {
		at, notes := result.Origin(strings.Index(result.Text, letter))
		got := at.String()
		for _, note := range notes {
			got += "; " + note.String()
		}
		if got != want {
			t.Errorf("%s comes from %q, want %q", letter, got, want)
		}
	}
}

func TestContextStopsAnExpansion(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := opp.Process(ctx, sdk.Source{Text: doubling("")}, opp.Options{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func ExampleProcess() {
	source := sdk.Source{Name: "greeting.txt", Text: "##:GREET Good #0, WHO.\nGREET(morning)\n"}
	result, err := opp.Process(context.Background(), source, opp.Options{Defines: []string{"WHO=Ada"}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Print(result.Text)
	// Output: Good morning, Ada.
}
