package host_test

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"time"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(output []byte) (int, error) { return f(output) }

func TestRunCarriesAnyBytes(t *testing.T) {
	input := strings.Repeat("\x00\xff\r\né", 100_000)
	var output strings.Builder
	stats, err := toyHost(t).Run(t.Context(), source("args\ncopy"), []string{"\xff", ""}, strings.NewReader(input), &output)
	if want := `["\xff" ""]` + "\n" + input; output.String() != want || stats.Steps != 2 || err != nil {
		t.Errorf("got %d bytes, %+v, %v; want %d bytes and 2 steps", output.Len(), stats, err, len(want))
	}
}

func TestRunWithoutInputOrOutput(t *testing.T) {
	if stats, err := toyHost(t).Run(t.Context(), source("copy\nprint dropped"), nil, nil, nil); stats.Steps != 2 || err != nil {
		t.Errorf("got %+v, %v; want 2 steps", stats, err)
	}
}

func TestRunTakesOnlyTheInputAskedFor(t *testing.T) {
	h := toyHost(t)
	for program, wantLeft := range map[string]int{"print a": 10, "copy-three": 7} {
		input := strings.NewReader("0123456789")
		if _, err := h.Run(t.Context(), source(program), nil, input, nil); input.Len() != wantLeft || err != nil {
			t.Errorf("%s: got %d bytes left and %v, want %d", program, input.Len(), err, wantLeft)
		}
	}
}

// promptRecorder is an input that notes its prompts.
type promptRecorder struct {
	io.Reader
	prompts []string
}

func (p *promptRecorder) Prompt(text string) { p.prompts = append(p.prompts, text) }

func TestPromptReachesTheInputForOneRead(t *testing.T) {
	input := &promptRecorder{Reader: strings.NewReader("abcdef")}
	var output strings.Builder
	_, err := toyHost(t).Run(t.Context(), source("prompt name?\ncopy-three\ncopy-three"), nil, input, &output)
	if want := []string{"name?", ""}; !slices.Equal(input.prompts, want) || output.String() != "abcdef" || err != nil {
		t.Errorf("got the prompts %q, the output %q and %v; want %q apart from the output", input.prompts, &output, err, want)
	}
}

func TestRunsMayOverlap(t *testing.T) {
	h := toyHost(t)
	var runs sync.WaitGroup
	for _, input := range []string{"one", "two", "three"} {
		runs.Go(func() {
			var output strings.Builder
			if _, err := h.Run(t.Context(), source("copy"), nil, strings.NewReader(input), &output); output.String() != input || err != nil {
				t.Errorf("got %q, %v; want %q", &output, err, input)
			}
		})
	}
	runs.Wait()
}

func TestOutputArrivesBeforeAFailure(t *testing.T) {
	h := toyHost(t)
	for _, test := range []struct {
		command string
		kind    sdk.Kind
		want    string
	}{
		{"fail", sdk.RuntimeError, "p.toy:2:1: error: it failed"},
		{"nonsense", sdk.SyntaxError, "unknown command"},
		{"feign-stop", sdk.RuntimeError, "canceled"},
		{"panic oh dear", sdk.PluginFailed, "oh dear"},
	} {
		var output strings.Builder
		_, err := h.Run(t.Context(), source("print before\n"+test.command), nil, nil, &output)
		testbed.WantFailure(t, err, test.kind, test.want)
		if output.String() != "before\n" {
			t.Errorf("%s: got the output %q", test.command, &output)
		}
	}
}

func TestEndedContextStopsTheRun(t *testing.T) {
	h, cause := toyHost(t), errors.New("enough")
	for command, want := range map[string]string{"await-stop": "first\nlast words\n", "hang": "first\n"} {
		ctx, cancel := context.WithCancelCause(t.Context())
		var output strings.Builder
		_, err := h.Run(ctx, source("print first\n"+command), nil, nil, writerFunc(func(text []byte) (int, error) {
			cancel(cause)
			return output.Write(text)
		}))
		testbed.WantFailure(t, err, sdk.Stopped, "enough")
		if output.String() != want || !errors.Is(err, cause) {
			t.Errorf("%s: got %q and %v, want %q and the cause", command, &output, err, want)
		}
	}
}

func TestContextEndedBeforeTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := toyHost(t).Run(ctx, source("hang"), nil, nil, nil)
	testbed.WantFailure(t, err, sdk.Stopped, "canceled")
}

// lateContext ends some time after its deadline, as any may on a busy machine.
type lateContext struct {
	context.Context
	deadline time.Time
}

func (c lateContext) Deadline() (time.Time, bool) { return c.deadline, true }

func TestDeadlineThatThePluginNoticesFirstIsNoFailureOfIt(t *testing.T) {
	h, cause := toyHost(t), errors.New("time is up")
	const moment = 300 * time.Millisecond
	for name, test := range map[string]struct {
		program string
		allowed time.Duration
	}{"at the start": {"hang", 0}, "by ending the call": {"hang", moment}, "by answering": {"await-stop", moment}} {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithTimeoutCause(t.Context(), test.allowed+moment, cause)
			defer cancel()
			_, err := h.Check(lateContext{ctx, time.Now().Add(test.allowed)}, source(test.program))
			testbed.WantFailure(t, err, sdk.Stopped, "time is up")
		})
	}
}

func TestBlockedWriterDoesNotHoldAStoppedRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := toyHost(t).Run(ctx, source("flood"), nil, nil, writerFunc(func([]byte) (int, error) {
		cancel()
		<-t.Context().Done()
		return 0, io.ErrClosedPipe
	}))
	testbed.WantFailure(t, err, sdk.Stopped, "canceled")
}

func TestHostKeepsTheOutputLimit(t *testing.T) {
	var output strings.Builder
	_, err := toyHost(t, host.Override{Key: "max_output", Value: "100kB"}).Run(t.Context(), source("flood"), nil, nil, &output)
	testbed.WantFailure(t, err, sdk.LimitReached, "output limit of 100kB")
	if output.Len() != 100_000 {
		t.Errorf("got %d bytes, want 100000", output.Len())
	}
}

func TestFailedInputOrOutputKeepsItsCause(t *testing.T) {
	h, cause := toyHost(t), errors.New("worn out")
	broken := writerFunc(func([]byte) (int, error) { return 0, cause })
	for program, want := range map[string]string{"copy": "cannot read the input", "print a": "cannot write the output", "flood": "cannot write the output"} {
		_, err := h.Run(t.Context(), source(program), nil, iotest.ErrReader(cause), broken)
		testbed.WantFailure(t, err, sdk.RuntimeError, want)
		if !errors.Is(err, cause) {
			t.Errorf("%s: %v has lost its cause", program, err)
		}
	}
}
