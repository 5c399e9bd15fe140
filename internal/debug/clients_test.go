//go:build !js

package debug_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/debug"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/internal/ui/debugger"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/internal/wire"
	"github.com/esorun/esorun/langs/bfj"
	"github.com/esorun/esorun/langs/intj"
	"github.com/esorun/esorun/langs/just"
	"github.com/esorun/esorun/langs/justif"
	"github.com/esorun/esorun/sdk"
	"github.com/esorun/esorun/sdk/serve"
)

func TestMain(m *testing.M) {
	if os.Getenv(wire.Handshake.MagicCookieKey) != "" {
		serve.Main(justif.Language{}, just.Language{}, bfj.Language{}, bfj.Classic{}, intj.Language{})
		return
	}
	os.Exit(m.Run())
}

type tracer interface {
	sdk.Language
	sdk.Tracer
}

// sample is a program that prints something, and counts a name down to 0. The name is 2 when line 3 first runs.
type sample struct {
	language         tracer
	text, input      string
	name, wantOutput string
}

func (s sample) source() sdk.Source { return sdk.Source{Name: "p", Text: s.text} }

// host returns a host whose plugin is this test binary.
func (s sample) host(t *testing.T, run ...host.Override) *host.Host {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	testbed.Enter(t)
	t.Setenv("GORACE", "atexit_sleep_ms=0 halt_on_error=1")
	language := s.language.Describe()
	h, err := host.New(host.Builtins{Languages: []sdk.Descriptor{language}, Command: []string{self}}, host.Request{Language: language.Name, Run: run})
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func (s sample) startInProcess(t *testing.T) *debug.Session {
	session, err := debug.Start(t.Context(), s.language, sdk.Program{Source: s.source()}, sdk.Env{Input: strings.NewReader(s.input)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(session.Close)
	return session
}

func (s sample) startThroughHost(t *testing.T, run ...host.Override) *debug.Session {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel() // The session must outlive it.
	session, err := s.host(t, run...).StartDebugger(ctx, debug.Launch{Source: s.source(), Input: strings.NewReader(s.input)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(session.Close)
	return session
}

var samples = []sample{
	{justif.Language{}, "~1?\n<.1,>.1,.0=2,=2:~2?.0?\n.0-1,=2:0:0", "x", "0", "x"},
	{just.Language{}, "MAIN\nDEF n 2\nPRINT n\nLABEL again\nDECV n\nJMP n again", "", "n", "2\n"},
	{bfj.Classic{}, ">,.<\n++[\n-]", "x", "0", "x"},
	{bfj.Language{}, ">+++.<\n++[\n-]", "", "0", "\x03"},
	{intj.Language{}, "write read_all\nf = (n =, when > n 0 (\nf - n 1))\nf 2", "x", "n", "x"},
}

// client uses a session as an editor or a web page would, by values alone. It keeps all that it is told.
type client struct {
	t           *testing.T
	session     *debug.Session
	log, output strings.Builder
}

func (c *client) move(ctx context.Context, kind debug.MoveKind, count int64, want debug.Reason) debug.Event {
	c.t.Helper()
	event, err := c.session.Move(ctx, kind, count, &c.output)
	if err != nil || event.Reason != want {
		c.t.Fatalf("a move of kind %d gave %+v and %v, want the reason %d", kind, event, err, want)
	}
	fmt.Fprintf(&c.log, "%+v\n", event)
	return event
}

// tour uses each ability of the debugger, and returns the log.
func tour(t *testing.T, s sample, session *debug.Session) string {
	ctx, c := t.Context(), &client{t: t, session: session}
	entry := session.Current()
	if entry.Reason != debug.AtEntry || entry.Steps != 0 {
		t.Fatalf("the session starts with %+v", entry)
	}
	_, err := session.Break(ctx, sdk.Position{Line: 99})
	testbed.WantFailure(t, err, sdk.UsageError, "there is no instruction at or after p:99")
	breakpoint, err := session.Break(ctx, sdk.Position{Line: 3})
	if again, _ := session.Break(ctx, sdk.Position{Line: 3}); err != nil || breakpoint.Number != 1 || again.Number != 1 {
		t.Fatalf("got the breakpoints %+v and %+v (%v), want number 1 twice", breakpoint, again, err)
	}
	hit := c.move(ctx, debug.Continue, 0, debug.AtBreakpoint)
	if hit.Breakpoint != 1 || hit.Position != breakpoint.Position {
		t.Errorf("stopped at %+v, want %+v", hit, breakpoint)
	}

	watch, value, err := session.Watch(ctx, s.name)
	if err != nil || watch.Number != 2 || value != "2" || !session.Delete(1) || session.Delete(1) {
		t.Fatalf("got the watch %+v = %q (%v), and the stops %+v", watch, value, err, session.Stops())
	}
	changed := c.move(ctx, debug.Continue, 0, debug.WatchChanged)
	if want := (debug.Change{Name: s.name, Old: "2", New: "1", Watch: 2}); changed.Changes[0] != want || fmt.Sprint(changed.Earlier) != fmt.Sprint(hit.State) {
		t.Errorf("got %+v, want the change %+v since the breakpoint", changed, want)
	}
	back := c.move(ctx, debug.Back, changed.Steps-hit.Steps, debug.Arrived)
	if value, _ := session.Value(ctx, s.name); value != "2" || back.Position != hit.Position || fmt.Sprint(back.State) != fmt.Sprint(hit.State) {
		t.Errorf("went back to %+v with the value %q, want %+v", back, value, hit)
	}

	session.Delete(watch.Number)
	c.move(ctx, debug.Back, 1000, debug.HistoryEnded)
	c.move(ctx, debug.Step, 1, debug.Arrived)
	c.move(ctx, debug.Next, 1, debug.Arrived)
	if end := c.move(ctx, debug.Continue, 0, debug.Ended); end.Failure != nil || c.output.String() != s.wantOutput {
		t.Errorf("ended with %v and the output %q, want %q once", end.Failure, &c.output, s.wantOutput)
	}
	_, err = session.Move(ctx, debug.Step, 1, io.Discard)
	testbed.WantFailure(t, err, sdk.UsageError, "the program has ended")
	c.move(ctx, debug.Back, 1, debug.Arrived)
	return c.log.String()
}

func TestClientSeesTheSameInProcessAndThroughTheHost(t *testing.T) {
	for _, s := range samples {
		t.Run(s.language.Describe().Name, func(t *testing.T) {
			local, remote := tour(t, s, s.startInProcess(t)), tour(t, s, s.startThroughHost(t))
			if local != remote {
				t.Errorf("in process:\n%s\nthrough the host:\n%s", local, remote)
			}
		})
	}
}

func TestTerminalShowsTheSameInProcessAndThroughTheHost(t *testing.T) {
	for _, s := range samples {
		t.Run(s.language.Describe().Name, func(t *testing.T) {
			commands := "break 3\nc\nwatch " + s.name + "\ndelete 1\nc\nstate\nwhere\nback 2\nbreak 99\nbreak\ndelete\nc\nstep\n"
			var local, remote strings.Builder
			dialog := terminal.New(t.Context(), terminal.Streams{Input: strings.NewReader(commands), Output: &local, Errors: &local})
			localErr := debugger.Run(dialog, s.startInProcess(t), false)
			at := host.Terminal{Input: strings.NewReader(commands), Output: &remote, Errors: &remote}
			if err := errors.Join(localErr, s.host(t).Debug(t.Context(), s.source(), nil, strings.NewReader(s.input), at)); err != nil {
				t.Fatal(err)
			}
			if local.String() != remote.String() || !strings.Contains(local.String(), "watch 2: "+s.name+": 2 -> 1") {
				t.Errorf("in process:\n%s\nthrough the host:\n%s", &local, &remote)
			}
		})
	}
}

// endless prints once, and then loops for ever.
var endless = sample{language: bfj.Classic{}, text: "+.[]"}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

func TestEndingTheContextPausesAMove(t *testing.T) {
	for _, session := range []*debug.Session{endless.startInProcess(t), endless.startThroughHost(t)} {
		ctx, pause := context.WithCancel(t.Context())
		event, err := session.Move(ctx, debug.Continue, 0, writerFunc(func(data []byte) (int, error) {
			pause()
			return len(data), nil
		}))
		pause()
		if err != nil || event.Reason != debug.Interrupted || event.Limit != nil {
			t.Fatalf("got %+v and %v, want an interruption", event, err)
		}
		if next, err := session.Move(t.Context(), debug.Step, 1, io.Discard); err != nil || next.Steps != event.Steps+1 {
			t.Errorf("after step %d, got %+v and %v", event.Steps, next, err)
		}
	}
}

func TestTimeoutOfTheHostIsAnEvent(t *testing.T) {
	session := endless.startThroughHost(t, host.Override{Key: "timeout", Value: "1s"})
	event, err := session.Move(t.Context(), debug.Continue, 0, io.Discard)
	if err != nil || event.Reason != debug.Interrupted {
		t.Fatalf("got %+v and %v, want an interruption", event, err)
	}
	testbed.WantFailure(t, event.Limit, sdk.LimitReached, "1s")
}

func TestFailedOutputLosesThePlugin(t *testing.T) {
	session := endless.startThroughHost(t)
	_, err := session.Move(t.Context(), debug.Continue, 0, writerFunc(func([]byte) (int, error) { return 0, io.ErrClosedPipe }))
	if _, isLost := errors.AsType[debug.Lost](err); !isLost {
		t.Errorf("the move gave %v, want a lost target", err)
	}
	_, err = session.Value(t.Context(), "0")
	if _, isLost := errors.AsType[debug.Lost](err); !isLost {
		t.Errorf("a later call gave %v, want a lost target", err)
	}
}
