package intj_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

// pausedIn runs a program up to a function.
func pausedIn(t *testing.T, function string, program sdk.Program) *debug.Session {
	t.Helper()
	s := start(t, program)
	stop, err := s.BreakWhen(t.Context(), debug.Place{Name: function}, debug.When{})
	if err != nil {
		t.Fatal(err)
	}
	move(t, s, debug.Continue, io.Discard)
	s.Delete(stop.Number)
	return s
}

const twoCallsDeep = `users = [{name: "ann", "the tags": [1, 2]}, {name: "bo"}], long = range 0 300
inner = (x =, y =, print [x, y, users])
outer = (n =, show = (print n), inner 1 2, show, print n)
outer 7, print "end"`

func TestExamineFollowsPathsAndFrames(t *testing.T) {
	s := pausedIn(t, "inner", programOf("5 [6]\n"+twoCallsDeep, nil))
	if got := s.Current().Routines; !slices.Equal(got, []string{"inner", "outer", ""}) {
		t.Errorf("got the routines %q", got)
	}
	for _, test := range []struct {
		frame      int
		path, want string
	}{
		{0, "x", "x=1"},
		{1, "x", "x="},
		{1, "N", "N=7"},
		{0, "users[0]", `users[0].name="ann" users[0]["the tags"]=[1, 2]`},
		{0, `users[0]["the tags"][1]`, `users[0]["the tags"][1]=2`},
		{0, "users[0][1..]", `users[0]["the tags"]=[1, 2]`},
		{0, "users[5].name", "users[5].name="},
		{0, "long[298..400]", "long[298]=298 long[299]=299"},
		{0, "long[400..]", ""},
		{0, "0..1", "stack[1]=5 stack[0]=[6]"},
		{0, "stack[0]", "stack[0][0]=6"},
		{0, "x[0..1]", "error: x is no array or object here"},
		{0, "users[", `error: "users[" is no path`},
		{0, "user", `error: the program binds no name "user"`},
	} {
		var got []string
		state, err := s.Inspect(t.Context(), test.frame, test.path)
		if err != nil {
			got = []string{strings.Split(err.Error(), "\n")[0]}
		}
		for _, view := range state {
			for _, slot := range view.Slots {
				got = append(got, slot.Path+"="+slot.Value)
			}
		}
		if got := strings.Join(got, " "); got != test.want {
			t.Errorf("%s in frame %d: got %s, want %s", test.path, test.frame, got, test.want)
		}
	}

	var pages []string
	for path := "long"; path != ""; {
		state, err := s.Inspect(t.Context(), 0, path)
		if err != nil {
			t.Fatal(err)
		}
		path, pages = state[0].Rest, append(pages, fmt.Sprint(state[0].Slots[0].Value, "+", state[0].Omitted))
	}
	if want := []string{"0+200", "100+100", "200+0"}; !slices.Equal(pages, want) {
		t.Errorf("got the pages %q, want %q", pages, want)
	}
}

func TestSetReachesEveryCopyOfABinding(t *testing.T) {
	s := pausedIn(t, "inner", programOf(twoCallsDeep, nil))
	for _, set := range []struct {
		frame       int
		name, value string
	}{{0, "y", `{a: null}`}, {1, "n", `"new"`}, {0, "users[1].name", "3"}, {0, `users[0]["the tags"][0]`, "[]"}} {
		if _, err := s.Set(t.Context(), set.frame, set.name, set.value); err != nil {
			t.Fatal(err)
		}
	}
	_, err := s.Set(t.Context(), 0, "n", "1")
	testbed.WantFailure(t, err, sdk.UsageError, "n has no value here")
	_, err = s.Set(t.Context(), 0, "x", "[1")
	testbed.WantFailure(t, err, sdk.UsageError, "bad JSON")

	var output strings.Builder
	move(t, s, debug.Continue, &output)
	want := `[1,{"a":null},[{"name":"ann","thetags":[[],2]},{"name":3}]]newnewend`
	if got := strings.Join(strings.Fields(output.String()), ""); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAfterSetTheWorldIsAskedAnew(t *testing.T) {
	t.Setenv("ESORUN_A", "a")
	t.Setenv("ESORUN_B", "b")
	program := programOf(`f = (name =, print getenv name), f "ESORUN_A"`, options{world.AllowEnv: sdk.Bool(true)})
	s := pausedIn(t, "f", program)
	inF := s.Current().Steps
	var output strings.Builder
	move(t, s, debug.Continue, &output)
	if _, err := s.Move(t.Context(), debug.Back, s.Current().Steps-inF, &output); err != nil {
		t.Fatal(err)
	}
	if _, err := s.Set(t.Context(), 0, "name", `"ESORUN_B"`); err != nil {
		t.Fatal(err)
	}
	move(t, s, debug.Continue, &output)
	if output.String() != "a\nb\n" {
		t.Errorf("got %q", &output)
	}
}
