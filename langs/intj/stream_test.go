package intj_test

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/sdk"
)

// lockstep is an input that gives a piece only once the output has answered the one before.
type lockstep struct {
	t       *testing.T
	pieces  []string
	given   int
	answers strings.Builder
}

func (l *lockstep) Read(buffer []byte) (int, error) {
	if answered := strings.Count(l.answers.String(), "\n"); answered != l.given {
		l.t.Errorf("the program reads on after %d pieces, with %d answers", l.given, answered)
	}
	if l.given == len(l.pieces) {
		return 0, io.EOF
	}
	l.given++
	return copy(buffer, l.pieces[l.given-1]), nil
}

func TestEachJSONAnswersBeforeItReadsOn(t *testing.T) {
	l := &lockstep{t: t, pieces: []string{`{"a": 1}`, "2\n", `"three"`, "[\n4]\r\n"}}
	if _, err := run(t.Context(), programOf("each_json (print)", nil), sdk.Env{Input: l, Output: &l.answers}); err != nil {
		t.Error(err)
	}
	if got := l.answers.String(); got != "{\"a\":1}\n2\nthree\n[4]\n" {
		t.Errorf("got %q", got)
	}
}

func TestEachJSONTakesAnyPiecesAndAnyLength(t *testing.T) {
	const record = "\uFEFF{é: 'a\\\r\nb', /***/ n:\u00a01} // c\r\n"
	program := programOf("0, each_json (row =, + + get row n: len get row é:), print", nil)
	wantOutput(t, program, sdk.Env{Input: iotest.OneByteReader(strings.NewReader(record + record))}, "6\n")
	wantOutput(t, program, sdk.Env{Input: strings.NewReader(strings.Repeat(record, 50_000)), Limits: sdk.Limits{MaxMemory: 1 << 20}}, "150000\n")
}

func TestEachJSONFindsABadRecordBeforeTheInputEnds(t *testing.T) {
	for _, start := range []string{"{\"a\": \"cut\n", "{\"a\": 1\n{", "[1 2", "]", ",", "/x"} {
		env := sdk.Env{Input: io.MultiReader(strings.NewReader(start), endless{})}
		wantFailure(t, programOf("each_json (pop)", nil), env, sdk.RuntimeError, "bad JSON at line")
	}
}

// A record that has arrived whole is decoded where it lies, and any other is gathered first.
func TestEachJSONDoesNotDependOnHowTheInputArrives(t *testing.T) {
	program := programOf("rows = [each_json (dup, print)], print rows", nil)
	long := strings.Repeat("é, and ", 30)
	for _, input := range []string{
		`{"a": "` + long + `", "b": [1, {"c": "\u00e9\n"}]} [2]` + "\n\n {d: 12345678901234567890}",
		`["` + long + `"] {"é": [1,` + "\n" + ` "😀😀😀", tru]}`,
		`["` + long + `"] ["cut`,
	} {
		outcome := func(input io.Reader) string {
			var output strings.Builder
			stats, err := intj.Language{}.Run(t.Context(), program, sdk.Env{Input: input, Output: &output})
			return fmt.Sprint(output.String(), stats.Steps, " steps, ", err)
		}
		want := outcome(iotest.OneByteReader(strings.NewReader(input)))
		for cut := range len(input) {
			if got := outcome(io.MultiReader(strings.NewReader(input[:cut]), strings.NewReader(input[cut:]))); got != want {
				t.Fatalf("cut after %d bytes: got\n%s\nwant\n%s", cut, got, want)
			}
		}
	}
}

func TestRecordsOutlastTheBufferThatTheyCameIn(t *testing.T) {
	var input strings.Builder
	for i := range 10_000 {
		fmt.Fprintf(&input, `{"key %d":["text %[1]d",1234567890123456789%[1]d]}`+"\n", i)
	}
	wantOutput(t, programOf("each [each_json ()] (print)", nil), sdk.Env{Input: strings.NewReader(input.String())}, input.String())
}

func TestBadRecordCountsItsColumnInCharacters(t *testing.T) {
	env := sdk.Env{Input: strings.NewReader("[]\n[\"é€😀é€😀é\"] [?]")}
	wantFailure(t, programOf("each_json (pop)", nil), env, sdk.RuntimeError, "line 2, column 14:")
}
