package worker

import (
	"encoding/json"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/web/internal/integers"
)

type fakePage struct {
	strings.Builder
	stderr strings.Builder
	bounds Bounds
}

func (p *fakePage) Stderr() io.Writer { return &p.stderr }

func (p *fakePage) Bound(bounds Bounds) { p.bounds = bounds }

func newWorker() (*Worker, *fakePage) {
	page := &fakePage{}
	return New(page, append(integers.Languages(), intj.Language{})...), page
}

func ask[Result any](t *testing.T, w *Worker, r request) reply[Result] {
	t.Helper()
	r.Program.Name = "main"
	message, err := json.Marshal(r)
	if err != nil {
		t.Fatal(err)
	}
	var answer reply[Result]
	if err := json.Unmarshal(w.Answer(message), &answer); err != nil {
		t.Fatal(err)
	}
	return answer
}

// summary is a failure's kind with its first message, or nothing.
func summary(f *failure) string {
	switch {
	case f == nil:
		return ""
	case len(f.Diagnostics) == 0:
		return f.Kind
	}
	return f.Kind + ": " + f.Diagnostics[0].Message
}

func TestRun(t *testing.T) {
	type options = map[string]string
	for _, test := range []struct {
		request
		output, failure string
	}{
		{request{Program: program{Language: "bf", Text: ",+."}, Input: "a"}, "b", ""},
		{request{Program: program{Language: "just", Text: "MAIN\nOUT\nOUT"}, Arguments: `1 "2"`}, "2\n1\n", ""},
		{request{Program: program{Language: "justif", Text: `.0="A B", >.0`, Options: options{"opp": "true", "defines": "A=x,y\nB=z\n"}}}, "x,y z", ""},
		{request{Program: program{Language: "intj", Text: "print 1, exit 3"}}, "1\n", "exit"},

		{request{Program: program{Language: "bf", Text: "+[]"}, Limits: limits{TimeoutMs: 5}}, "", "limit: time limit of 5ms reached (--timeout)"},
		{request{Program: program{Language: "bf", Text: "+[]"}, Limits: limits{Steps: 9}}, "", "limit: step limit of 9 reached (--max-steps)"},
		{request{Program: program{Language: "bf", Text: ",[.]"}, Input: "a", Limits: limits{Output: 3}}, "aaa", "limit: output limit of 3"},
		{request{Program: program{Language: "bf", Text: "+[>+]"}, Limits: limits{Memory: 1 << 20}}, "", "limit: memory limit of 1"},

		{request{Program: program{Language: "piet"}}, "", `error: unknown language "piet"`},
		{request{Program: program{Language: "just", Text: "MAIN"}, Arguments: `"1`}, "", "error: bad arguments"},
		{request{Program: program{Language: "bf", Options: options{"cell_bits": "7"}}}, "", `error: bad value "7" for cell_bits`},
		{request{Program: program{Language: "intj", Options: options{"allow_net": "localhost"}}}, "", "error: allow_net is a permission"},
		{request{Program: program{Language: "justif", Text: `##<worker\.go.`, Options: options{"opp": "true"}}}, "", "error: cannot read worker.go: the sandbox"},
	} {
		w, page := newWorker()
		test.Method = "run"
		got := summary(ask[ran](t, w, test.request).Failure)
		if page.String() != test.output || !strings.HasPrefix(got, test.failure) || got != "" && test.failure == "" {
			t.Errorf("%+v: got %q and %q, want %q and %q", test.Program, page.String(), got, test.output, test.failure)
		}
	}
}

func TestBoundsHaveTheUsualMessages(t *testing.T) {
	w, page := newWorker()
	ask[ran](t, w, request{Method: "run", Program: program{Language: "bf"}, Limits: limits{TimeoutMs: 60_000, Memory: 16 << 20}})
	b := page.bounds
	if b.MemoryBytes != 288<<20 || !strings.Contains(summary(&b.MemoryFailure), "--max-memory") || !strings.Contains(summary(&b.TimeFailure), "of 1m0s") {
		t.Errorf("got %+v", b)
	}
}

func TestSpansCountAsTheEditorDoes(t *testing.T) {
	w, _ := newWorker()
	p := program{Language: "just", Text: "#!😀\n// 😀\nMAIN\nPUHS 1"} // Each 😀 is two units.
	if got := *ask[[]problem](t, w, request{Method: "check", Program: p}).Result; len(got) != 1 || got[0].span != (span{16, 20}) {
		t.Errorf("got the problems %+v", got)
	}
	if got := *ask[[]token](t, w, request{Method: "tokens", Program: p}).Result; !slices.Contains(got, token{span{11, 15}, "keyword"}) {
		t.Errorf("got the tokens %+v", got)
	}
	if got := ask[hover](t, w, request{Method: "hover", Program: p, Offset: 11}).Result; got == nil || got.span != (span{11, 15}) {
		t.Errorf("got the hover %+v", got)
	}
	got := ask[completion](t, w, request{Method: "complete", Program: p, Offset: 18}).Result
	if got.span != (span{16, 18}) || len(got.Symbols) != 1 || got.Symbols[0].Name != "PUSH" {
		t.Errorf("got the completion %+v", got)
	}
}

func TestDebugger(t *testing.T) {
	w, page := newWorker()
	move := func(kind string) *pause { return ask[pause](t, w, request{Method: "move", Move: kind}).Result }
	if got := summary(ask[pause](t, w, request{Method: "move", Move: "step"}).Failure); got != "error: no program is being debugged" {
		t.Errorf("before the start: got %q", got)
	}
	ask[pause](t, w, request{Method: "debug", Program: program{Language: "just", Text: "MAIN\nPUSH 7\n\n  PUSH 12\nOUT"}})
	if got := ask[breakpoints](t, w, request{Method: "break", Lines: []int{3, 4, 9}}).Result.Lines; !slices.Equal(got, []int{4}) {
		t.Errorf("got breakpoints on %v", got)
	}
	if got := move("continue"); got.Reason != "breakpoint" || got.Place != (place{4, 3}) || got.Length != len("PUSH 12") {
		t.Errorf("continue: got %+v", got)
	}
	want := []slot{{Label: "1", Value: "12", HasChanged: true}, {Label: "0", Value: "7"}}
	if got := move("step").Views[0]; got.Shape != "stack" || !reflect.DeepEqual(got.Slots, want) {
		t.Errorf("step: got %+v", got)
	}
	if got := move("continue"); got.Reason != "ended" || page.String() != "12\n" {
		t.Errorf("to the end: got %+v and %q", got, page.String())
	}
	if got := move("back"); got.Place.Line != 5 {
		t.Errorf("back: got %+v", got)
	}
}

func TestContinueComesInSlicesUntilItsTimeIsUp(t *testing.T) {
	w, _ := newWorker()
	ask[pause](t, w, request{Method: "debug", Program: program{Language: "bf", Text: "+[]"}})
	r := request{Method: "move", Move: "continue", Limits: limits{TimeoutMs: 3_600_000}}
	if got := ask[pause](t, w, r); got.Result.Reason != "interrupted" || got.Failure != nil {
		t.Errorf("got %+v, %+v", got.Result, got.Failure)
	}
	r.ElapsedMs = r.Limits.TimeoutMs
	if got := ask[pause](t, w, r); got.Result == nil || !strings.HasPrefix(summary(got.Failure), "limit: time limit") {
		t.Errorf("got %+v, %+v", got.Result, got.Failure)
	}
}

func TestStandardErrorIsApartFromTheOutput(t *testing.T) {
	w, page := newWorker()
	r := request{Method: "run", Program: program{Language: "intj", Text: "eprint 1, print 2, eprint 3"}}
	ask[struct{}](t, w, r)
	r.Method = "debug"
	ask[struct{}](t, w, r)
	ask[struct{}](t, w, request{Method: "move", Move: "continue"})
	if page.String() != "2\n2\n" || page.stderr.String() != "1\n3\n1\n3\n" {
		t.Errorf("got the output %q and the standard error %q", page.String(), &page.stderr)
	}
}
