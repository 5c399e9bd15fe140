package intj_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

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
