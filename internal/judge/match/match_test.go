package match

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestRules(t *testing.T) {
	exact, lines, tokens := Rule{Mode: Exact}, Rule{Mode: Lines}, Rule{Mode: Tokens}
	near := Rule{Mode: Tokens, Tolerance: new(1e-3)}
	long, blanks := strings.Repeat("x", 100_000), strings.Repeat(" ", 100_000)
	many := strings.Repeat("12 45\r\n", 10_000)
	for name, test := range map[string]struct {
		rule           Rule
		answer, output string
		want           *Mismatch
	}{
		"exact":                     {exact, "a\n", "a\n", nil},
		"exact, shorter":            {exact, "a\n", "a", &Mismatch{1, 1}},
		"exact, longer":             {exact, long, long + "y", &Mismatch{100_000, 100_000}},
		"exact in any case":         {Rule{Mode: Exact, IgnoreCase: true}, "Yes", "yES", nil},
		"only ASCII has a case":     {Rule{Mode: Exact, IgnoreCase: true}, "ä[", "Ä{", &Mismatch{1, 1}},
		"line ends":                 {lines, "a\r\nb\rc\n", "a\nb\r\nc", nil},
		"trailing blanks":           {lines, "a \t\nb", "a\nb" + blanks + "\n", nil},
		"trailing empty lines":      {lines, "a\n\n \n", "a", nil},
		"nothing but empty lines":   {lines, "", "\n\n", nil},
		"mark on the answer":        {lines, "\uFEFFa", "a", nil},
		"mark on both":              {lines, "\uFEFFa", "\uFEFFa", nil},
		"mark on the output":        {lines, "a", "\uFEFFa", &Mismatch{0, 0}},
		"leading blanks":            {lines, "a", " a", &Mismatch{0, 0}},
		"inner blanks":              {lines, "a b", "a  b", &Mismatch{2, 2}},
		"inner empty line":          {lines, "a\r\nb", "a\n\nb", &Mismatch{3, 2}},
		"joined lines":              {lines, "a\nb", "a b", &Mismatch{1, 1}},
		"missing line":              {lines, "a\n\nb", "a", &Mismatch{3, 1}},
		"further line":              {lines, "a\n", "a\nb", &Mismatch{2, 2}},
		"after many lines":          {lines, many + "a b", many + "a c", &Mismatch{70_002, 70_002}},
		"half a line end in common": {lines, many + "a\r\nb", many + "a\rb", nil},
		"half a number in common":   {near, many + "1.00001", many + "1.0", nil},
		"half a token in common":    {tokens, many + "ab", many + "abc", &Mismatch{70_000, 70_000}},
		"any whitespace":            {tokens, "a b\n", "\n\va\f\r\n\tb", nil},
		"joined tokens":             {tokens, "a b", "ab", &Mismatch{0, 0}},
		"further token":             {tokens, "a", "a b", &Mismatch{1, 2}},
		"case counts":               {tokens, "a", "A", &Mismatch{0, 0}},
		"long tokens":               {near, long + " 1", long + " 1.0", nil},
		"long tokens that differ":   {near, long + "a", long + "b", &Mismatch{0, 0}},
		"after a NUL":               {tokens, "42", "42\x00x", nil},
		"numbers as text":           {tokens, "1.0", "1", &Mismatch{0, 0}},
		"absolute":                  {near, "0", "-0.001", nil},
		"relative":                  {near, "1e6", "1000900", nil},
		"too far":                   {near, "x 1e6", "x 1001100", &Mismatch{2, 2}},
		"hexadecimal":               {near, "16", "0x10", nil},
		"Go's underscores":          {near, "16", "0x1_0", &Mismatch{0, 0}},
		"NaN":                       {near, "1", "nan", &Mismatch{0, 0}},
		"NaN in the answer":         {near, "nan", "1", &Mismatch{0, 0}},
		"infinity":                  {Rule{Mode: Tokens, Tolerance: new(2.0)}, "1e308", "inf", &Mismatch{0, 0}},
		"a number and more":         {near, "1", "1x", &Mismatch{0, 0}},
		"a number and far too much": {near, "1", "1." + strings.Repeat("0", 10_000) + "x", &Mismatch{0, 0}},
	} {
		for _, through := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.DataErrReader} {
			got, err := test.rule.Compare(through(strings.NewReader(test.answer)), through(strings.NewReader(test.output)))
			if err != nil || (got == nil) != (test.want == nil) || got != nil && *got != *test.want {
				t.Errorf("%s: got %v, %v; want %v", name, got, err, test.want)
			}
		}
	}
}

func BenchmarkCompare(b *testing.B) {
	answer := strings.Repeat("123 567 9\n", 100_000)
	for kind, output := range map[string]string{"identical": answer, "CRLF": strings.ReplaceAll(answer, "\n", "\r\n")} {
		for _, mode := range []Mode{Lines, Tokens} {
			b.Run(string(mode)+"/"+kind, func(b *testing.B) {
				b.SetBytes(int64(len(answer)))
				for b.Loop() {
					if mismatch, err := (Rule{Mode: mode}).Compare(strings.NewReader(answer), strings.NewReader(output)); mismatch != nil || err != nil {
						b.Fatal(mismatch, err)
					}
				}
			})
		}
	}
}

func TestAFailedReadIsNoEnd(t *testing.T) {
	broken := errors.New("broken")
	for _, mode := range []Mode{Exact, Lines, Tokens} {
		answer := io.MultiReader(strings.NewReader("a"), iotest.ErrReader(broken))
		if _, err := (Rule{Mode: mode}).Compare(answer, strings.NewReader("a")); !errors.Is(err, broken) {
			t.Errorf("%s: got the error %v", mode, err)
		}
	}
}

// FuzzLines holds the stream to the plain statement of the rule.
func FuzzLines(f *testing.F) {
	f.Add("a \r\nb\r\r\n", "a\nb")
	f.Add("a\n \nb", "a\n\n b")
	trimmed := func(text string) string {
		lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
		for i := range lines {
			lines[i] = strings.TrimRight(lines[i], " \t")
		}
		return strings.TrimRight(strings.Join(lines, "\n"), "\n")
	}
	f.Fuzz(func(t *testing.T, answer, output string) {
		answer = "." + answer // no byte-order mark
		output = "." + output
		got, _ := Rule{Mode: Lines}.Compare(strings.NewReader(answer), strings.NewReader(output))
		if want := trimmed(answer) == trimmed(output); (got == nil) != want {
			t.Errorf("%q against %q: got %v", answer, output, got)
		}
	})
}
