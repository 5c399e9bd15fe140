//go:build !js

package debug_test

import (
	"slices"
	"testing"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

func (c *client) set(name, value string) error {
	_, err := c.session.Set(c.t.Context(), 0, name, value)
	return err
}

func TestSetChangesTheRunFromItsStepOn(t *testing.T) {
	for _, s := range countdowns {
		bothWays(t, s, func(t *testing.T, c *client) {
			c.breakWhen(line(3), debug.When{})
			c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint)
			c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint)
			testbed.WantFailure(t, c.set("nothing", "1"), sdk.UsageError, "nothing")
			if err := c.set(s.name, "[1"); err == nil {
				t.Error("a value that is none was taken")
			}
			if err := c.set(s.name, "2"); err != nil {
				t.Fatal(err)
			}
			c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint)
			c.wantValue(s.name, "1")
			c.move(t.Context(), debug.Continue, 0, debug.Ended)
			for _, want := range []string{"1", "2", "9"} {
				c.move(t.Context(), debug.ReverseContinue, 0, debug.AtBreakpoint)
				c.wantValue(s.name, want)
			}
		})
	}
}

func TestSetRefusesWhatDoesNotFit(t *testing.T) {
	stack := sample{language: just.Language{}, text: "MAIN\nPUSH 1\nPUSH 2\nDEF n 0\nDEF later 0"}
	tape := sample{language: bfj.Classic{}, text: "+>+>"}
	for _, test := range []struct {
		sample
		name, value, want, refusal string
	}{
		{sample: stack, name: "stack[0]", value: "-7", want: "-7"},
		{sample: stack, name: "stack[1]", value: "'A'", want: "65"},
		{sample: stack, name: "stack[2]", value: "1", refusal: "there is no stack[2]"},
		{sample: stack, name: "n", value: "2147483648", refusal: "to 2147483647"},
		{sample: stack, name: "later", value: "1", refusal: "does not exist yet"},
		{sample: tape, name: "cell", value: "255", want: "255"},
		{sample: tape, name: "0", value: "256", refusal: "from 0 to 255"},
		{sample: tape, name: "pointer", value: "20000", want: "20000"},
		{sample: sample{language: bfj.Language{}, text: tape.text}, name: "pointer", value: "-1", refusal: "there is no cell -1"},
		{sample: sample{language: justif.Language{}, text: `.0="text",.1=1,.1=2,.1=3`}, name: ".0", value: "5", want: "5"},
	} {
		c := &client{t: t, session: test.startInProcess(t)}
		c.move(t.Context(), debug.Step, 3, debug.Arrived)
		if err := c.set(test.name, test.value); test.refusal != "" {
			testbed.WantFailure(t, err, sdk.UsageError, test.refusal)
		} else if c.wantValue(test.name, test.want); err != nil {
			t.Error(err)
		}
	}
}

func TestBreakpointsByName(t *testing.T) {
	macros := sample{language: just.Language{}, text: "MACRO down\n\nDECV n\nEND\nMAIN\nDEF n 9\nLABEL again\nCALL down\nJMP n again"}
	for _, test := range []struct {
		sample
		place    string
		line     int
		routines []string
	}{
		{macros, "down", 3, []string{"down", ""}},
		{macros, "again", 8, []string{""}},
		{sample{language: justif.Language{}, text: "~1?=2,0:\n~2?\n.0=1:0"}, "index 2", 3, []string{"index 2", "index 1"}},
		{sample{language: intj.Language{}, text: "f = (\nprint 1)\nf, print 2"}, "f", 2, []string{"f", ""}},
	} {
		bothWays(t, test.sample, func(t *testing.T, c *client) {
			_, err := c.session.BreakWhen(t.Context(), debug.Place{Name: "nowhere"}, debug.When{})
			testbed.WantFailure(t, err, sdk.UsageError, `no place named "nowhere"`)
			if names := c.session.PlaceNames(); !slices.Contains(names, test.place) {
				t.Errorf("got the names %q, want %q among them", names, test.place)
			}
			c.breakWhen(debug.Place{Name: test.place}, debug.When{})
			event := c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint)
			if c.wantLine(event, test.line); !slices.Equal(event.Routines, test.routines) {
				t.Errorf("got the routines %q, want %q", event.Routines, test.routines)
			}
		})
	}
}

func TestMacroStopsOnceInEachUse(t *testing.T) {
	text := "##:TWICE .0+1,.0+1\n##:THREE 3\nTWICE,\n.1=THREE,\nTWICE"
	session, err := debug.Start(t.Context(), justif.Language{}, sdk.Program{Source: sdk.Source{Name: "p.opp.justif", Text: text}}, sdk.Env{})
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	c := &client{t: t, session: session}
	c.breakWhen(debug.Place{Name: "TWICE"}, debug.When{})
	c.breakWhen(debug.Place{Name: "THREE"}, debug.When{})
	for _, want := range []int{4, 5} {
		c.wantLine(c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint), want)
	}
	c.wantValue("0", "2")
	c.move(t.Context(), debug.Continue, 0, debug.Ended)
}
