package intj_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/testkit/langtest"
	"github.com/esorun/esorun/sdk"
)

// writer writes random JSON in all the spellings that it has.
type writer struct{ langtest.Random }

func (w writer) pick(choices ...string) string { return langtest.Pick(w.Random, choices...) }

func (w writer) some(most int, separator string, part func() string) string {
	parts := make([]string, w.IntN(most+1))
	for i := range parts {
		parts[i] = part()
	}
	return strings.Join(parts, separator)
}

func (w writer) space() string { return w.pick("", "", " ", "\n", "\t\r\n ") }

func (w writer) text() string {
	return `"` + w.some(3, "", func() string {
		return w.pick("a", "B", "é", "😀", "\u2028", "//", "/*", "'", ":", "]", `\"`, `\\`, `\/`, `\n`, `\b`, `\ud83d`, `\ude00`,
			fmt.Sprintf(`\u%04x`, w.IntN(1<<(4+w.IntN(13)))))
	}) + `"`
}

func (w writer) number() string {
	if n := math.Float64frombits(w.Uint64()); w.IntN(3) == 0 && !math.IsNaN(n) && !math.IsInf(n, 0) {
		return strconv.FormatFloat(n, 'g', -1, 64)
	}
	digits := func() string { return fmt.Sprint(w.Uint64() >> w.IntN(64)) }
	return w.pick("", "-") + digits() + w.pick("", "."+digits(), ".00"+digits()) + w.pick("", "", "e5", "E-9", "e+021")
}

func (w writer) value(depth int) string {
	most := 3 + 40*w.IntN(2)*(depth%2)
	text := w.pick("null", "true", "false", w.number(), w.number(), w.text())
	if depth > 0 {
		switch w.IntN(3) {
		case 0:
			text = "[" + w.some(most, ",", func() string { return w.value(depth - 1) }) + w.space() + "]"
		case 1:
			text = "{" + w.some(most, ",", func() string { return w.space() + w.text() + w.space() + ":" + w.value(depth-1) }) + w.space() + "}"
		}
	}
	return w.space() + text + w.space()
}

func TestJSONAgreesWithGo(t *testing.T) {
	w := writer{langtest.NewRandom(1)}
	long := "[" + strings.Repeat("0,1,2,", 3000) + "[]]"
	for i := range 500 {
		document := long
		if i > 0 {
			document = w.value(w.IntN(4))
		}
		var want any
		if err := json.Unmarshal([]byte(document), &want); err != nil {
			t.Fatalf("%s: %v", document, err)
		}
		for _, text := range []string{
			document + "\nwrite to_json",
			"true = std.true\nf = (" + document + ")\nwrite to_json f", // Brackets that hold a word are now code.
			"write to_json from_json read_all",
			"write to_pretty_json from_json read_all",
		} {
			output, failure := run(t.Context(), programOf(text, nil), sdk.Env{Input: strings.NewReader(document)})
			var got any
			if err := json.Unmarshal([]byte(output), &got); failure != nil || err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("%s\non %s\ngave %s, %v, %v", text, document, output, failure, err)
			}
		}
	}
}

func jsonOf[Value string | []string](t *testing.T, v Value) string {
	text, err := json.Marshal(v)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestPatternsAgreeWithGo(t *testing.T) {
	w := writer{langtest.NewRandom(3)}
	for i := range 1000 {
		pattern := w.some(4, "", func() string {
			return w.pick("a", "é", "b*", "a+?", "(a|)", "(b)?", ".", `\b`, `\B`, "^", "$", "(?m)", "(?i)A", "|", `\s`)
		}) + w.pick("", "", `\Q)`)
		text := w.some(9, "", func() string { return w.pick("a", "b", "é", " ", "\n", ")") })
		if i%100 == 0 {
			pattern, text = "(?:x{1000}y{1000}){0,1}"+pattern, strings.Repeat(text, 60) // Too much for one direct search.
		}
		re := regexp.MustCompile(pattern)
		template := fmt.Sprintf("[$%d]", min(re.NumSubexp(), 1))
		want := fmt.Sprintf("[%v,%s,%s]\n", re.MatchString(text),
			jsonOf(t, append([]string{}, re.FindAllString(text, -1)...)), jsonOf(t, re.ReplaceAllString(text, template)))
		program := fmt.Sprintf(`s = %s, re = %s, print [matches s re, find_all s re, replace s re %q]`, jsonOf(t, text), jsonOf(t, pattern), template)
		wantOutput(t, programOf(program, nil), sdk.Env{}, want)
	}
}
