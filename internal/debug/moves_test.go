//go:build !js

package debug_test

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
)

// bothWays runs a test on a program in this process, and on one in a plugin.
func bothWays(t *testing.T, s sample, test func(*testing.T, *client)) {
	name := s.language.Describe().Name
	t.Run(name+"/in process", func(t *testing.T) { test(t, &client{t: t, session: s.startInProcess(t)}) })
	t.Run(name+"/through the host", func(t *testing.T) { test(t, &client{t: t, session: s.startThroughHost(t)}) })
}

func line(number int) debug.Place { return debug.Place{Position: sdk.Position{Line: number}} }

func (c *client) breakWhen(place debug.Place, when debug.When) debug.Stop {
	c.t.Helper()
	stop, err := c.session.BreakWhen(c.t.Context(), place, when)
	if err != nil {
		c.t.Fatal(err)
	}
	return stop
}

func (c *client) wantValue(name, want string) {
	c.t.Helper()
	if got, err := c.session.Value(c.t.Context(), name); got != want {
		c.t.Fatalf("%s is %q (%v), want %s", name, got, err, want)
	}
}

func (c *client) wantLine(event debug.Event, want int) {
	c.t.Helper()
	if event.Position.Line != want {
		c.t.Fatalf("stopped at %v, want line %d", event.Position, want)
	}
}

// countdowns each come to line 3 with their name at 9, 8 and so on down to 1.
var countdowns = []sample{
	{language: justif.Language{}, text: "~1?\n.0=9,=2:~2?.0?\n.0-1,=2:0:0", name: "0"},
	{language: just.Language{}, text: "MAIN\nDEF n 9\nLABEL again\nDECV n\nJMP n again", name: "n"},
	{language: bfj.Classic{}, text: "+++++++++\n[\n-]", name: "0"},
	{language: bfj.Language{}, text: "+++++++++\n[\n-]", name: "0"},
	{language: intj.Language{}, text: "\nf = (n =, when > n 0 (\nf - n 1))\nf 9", name: "n"},
}

func TestConditionStopsTheSameInBothDirections(t *testing.T) {
	for _, s := range countdowns {
		bothWays(t, s, func(t *testing.T, c *client) {
			_, err := c.session.BreakWhen(t.Context(), line(3), debug.When{Condition: "nothing > 1"})
			testbed.WantFailure(t, err, sdk.UsageError, "nothing")
			stop := c.breakWhen(line(3), debug.When{Condition: s.name + " == 7 || " + s.name + " < 2"})
			for _, want := range []string{"7", "1"} {
				if event := c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint); event.Breakpoint != stop.Number {
					t.Errorf("stopped at breakpoint %d, want %d", event.Breakpoint, stop.Number)
				}
				c.wantValue(s.name, want)
			}
			c.move(t.Context(), debug.Continue, 0, debug.Ended)
			for _, want := range []string{"1", "7"} {
				c.move(t.Context(), debug.ReverseContinue, 0, debug.AtBreakpoint)
				c.wantValue(s.name, want)
			}
			if event := c.move(t.Context(), debug.ReverseContinue, 0, debug.HistoryEnded); event.Steps != 0 {
				t.Errorf("stopped after %d steps, want the start", event.Steps)
			}
		})
	}
}

func TestEachHitCountsOnce(t *testing.T) {
	for _, s := range countdowns {
		bothWays(t, s, func(t *testing.T, c *client) {
			c.breakWhen(line(3), debug.When{Hits: 4, Condition: s.name + " != 8"})
			for range 5 { // Each passes the first hit.
				first, err := c.session.RunTo(t.Context(), line(3), io.Discard)
				if err != nil || first.Reason != debug.Arrived {
					t.Fatalf("got %+v and %v", first, err)
				}
				c.move(t.Context(), debug.Back, first.Steps, debug.Arrived)
			}
			for _, want := range []string{"5", "4"} {
				c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint)
				c.wantValue(s.name, want)
			}
			c.move(t.Context(), debug.ReverseContinue, 0, debug.AtBreakpoint)
			c.wantValue(s.name, "5")
			c.move(t.Context(), debug.ReverseContinue, 0, debug.HistoryEnded)
			c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint)
			c.wantValue(s.name, "5")

			if event, dropped, err := c.session.Restart(t.Context()); err != nil || event.Reason != debug.AtEntry || len(dropped) > 0 {
				t.Fatalf("the restart gave %+v, %v and %v", event, dropped, err)
			}
			c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint)
			c.wantValue(s.name, "5")
		})
	}
}

func TestReverseContinueStopsBeforeTheLastChange(t *testing.T) {
	for _, s := range countdowns {
		bothWays(t, s, func(t *testing.T, c *client) {
			c.move(t.Context(), debug.Continue, 0, debug.Ended)
			if _, _, err := c.session.Watch(t.Context(), s.name); err != nil {
				t.Fatal(err)
			}
			for _, want := range []debug.Change{{Old: "1", New: "0"}, {Old: "2", New: "1"}} {
				want.Name, want.Watch = s.name, 1
				if event := c.move(t.Context(), debug.ReverseContinue, 0, debug.WatchChanged); event.Changes[0] != want {
					t.Fatalf("got %+v, want %+v", event.Changes, want)
				}
			}
			c.move(t.Context(), debug.Step, 1, debug.WatchChanged)
			c.wantValue(s.name, "1")
		})
	}
}

func TestFinishLeavesCallsAndLoops(t *testing.T) {
	macros := sample{language: just.Language{}, text: "MACRO inner\nPUSH 1\nPOP\nEND\nMACRO outer\nCALL inner\nPUSH 2\nEND\nMAIN\nCALL outer\nPOP"}
	bothWays(t, macros, func(t *testing.T, c *client) {
		c.wantLine(c.move(t.Context(), debug.Step, 2, debug.Arrived), 2)
		left := c.move(t.Context(), debug.Finish, 1, debug.Arrived)
		c.wantLine(left, 7)
		c.move(t.Context(), debug.Back, left.Steps-2, debug.Arrived)
		c.wantLine(c.move(t.Context(), debug.Finish, 2, debug.Arrived), 11)
		c.move(t.Context(), debug.Finish, 1, debug.Ended)
	})
	bothWays(t, sample{language: bfj.Classic{}, text: "++[>+++[\n-]\n<-]\n+"}, func(t *testing.T, c *client) {
		event, err := c.session.RunTo(t.Context(), line(2), io.Discard)
		if err != nil || event.Reason != debug.Arrived || len(c.session.Stops()) > 0 {
			t.Fatalf("got %+v and %v", event, err)
		}
		c.wantLine(event, 2)
		c.wantLine(c.move(t.Context(), debug.Finish, 1, debug.Arrived), 3)
		c.wantLine(c.move(t.Context(), debug.Finish, 1, debug.Arrived), 4)
	})
}

func TestUntilLeavesALoop(t *testing.T) {
	bothWays(t, sample{language: just.Language{}, text: "MAIN\nDEF n 9\nLABEL again\nDECV n\nJMP n again\nPRINT n"}, func(t *testing.T, c *client) {
		for _, want := range []int{4, 5, 6} {
			c.wantLine(c.move(t.Context(), debug.Until, 1, debug.Arrived), want)
		}
		c.wantValue("n", "0")
	})
}

// typist gives a line for each read. When it has none it interrupts the move, as Ctrl-C does.
type typist struct {
	lines     []string
	interrupt context.CancelFunc
}

func (y *typist) Read(buffer []byte) (int, error) {
	if len(y.lines) == 0 {
		y.interrupt()
		return 0, context.Canceled
	}
	n := copy(buffer, y.lines[0])
	y.lines = y.lines[1:]
	return n, nil
}

func TestLiveInputIsRecordedAndCanBeInterrupted(t *testing.T) {
	for _, s := range []sample{
		{language: justif.Language{}, text: "<.0,>.0,<.0,>.0,<.0,>.0,<.0,>.0"},
		{language: bfj.Classic{}, text: ",.,.,.,."},
		{language: intj.Language{}, text: "print readline\nprint readline"},
	} {
		bothWays(t, s, func(t *testing.T, c *client) {
			ctx, interrupt := context.WithCancel(t.Context())
			defer interrupt()
			c.session.SetLiveInput(&typist{lines: []string{"a\n"}, interrupt: interrupt})
			waiting := c.move(ctx, debug.Continue, 0, debug.Interrupted)
			if waiting.Limit != nil || waiting.Ended || c.output.String() != "a\n" {
				t.Fatalf("got %+v and the output %q", waiting, &c.output)
			}
			c.session.SetLiveInput(strings.NewReader("b\n"))
			c.move(t.Context(), debug.Continue, 0, debug.Ended)

			c.session.SetLiveInput(strings.NewReader("c\nd\n"))
			end := c.session.Current()
			c.move(t.Context(), debug.Back, end.Steps, debug.Arrived)
			if again := c.move(t.Context(), debug.Continue, 0, debug.Ended); again.Steps != end.Steps || c.output.String() != "a\nb\n" {
				t.Fatalf("got %+v and the output %q, want the same run", again, &c.output)
			}
			if _, _, err := c.session.Restart(t.Context()); err != nil {
				t.Fatal(err)
			}
			if c.move(t.Context(), debug.Continue, 0, debug.Ended); c.output.String() != "a\nb\nc\nd\n" {
				t.Errorf("got the output %q, want that of a new run after the first", &c.output)
			}
		})
	}
}

func TestRestartTakesUpSavedChanges(t *testing.T) {
	s := sample{language: just.Language{}, text: "MAIN\nDEF n 1\nDEF old 2\nPRINT n\nPRINT n"}
	h := s.host(t)
	testbed.Write(t, "p", s.text)
	session, err := h.StartDebugger(t.Context(), debug.Launch{Source: s.source()})
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	c := &client{t: t, session: session}
	c.breakWhen(line(4), debug.When{})
	stale := c.breakWhen(line(5), debug.When{Condition: "old"})

	testbed.Write(t, "p", "MAIN\nNONSENSE")
	_, _, err = session.Restart(t.Context())
	testbed.WantFailure(t, err, sdk.SyntaxError, "NONSENSE")
	c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint)
	c.wantValue("old", "2")

	testbed.Write(t, "p", "MAIN\n\nDEF n 70\nINCV n\nPRINT n")
	if _, dropped, err := session.Restart(t.Context()); err != nil || len(dropped) != 1 || dropped[0].Number != stale.Number {
		t.Fatalf("dropped %+v (%v), want only the breakpoint whose variable is gone", dropped, err)
	}
	if event := c.move(t.Context(), debug.Continue, 0, debug.AtBreakpoint); event.Position.Excerpt != "INCV n" {
		t.Errorf("stopped at %+v, want the new line 4", event.Position)
	}
	c.wantValue("n", "70")
}
