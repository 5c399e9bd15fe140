package console

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/esorun/esorun/sdk"
)

func TestOutputWaitsForAFlush(t *testing.T) {
	var out strings.Builder
	c := New(t.Context(), sdk.Env{Output: &out})
	if err := errors.Join(c.PrintByte(0xff), c.PrintRune('é'), c.PrintRune(-1), c.PrintInt(-42), c.PrintString("!")); err != nil || out.Len() > 0 {
		t.Fatalf("got %q and %v before the flush", &out, err)
	}
	if err := c.Flush(); err != nil || out.String() != "\xffé\uFFFD-42!" {
		t.Errorf("got %q, %v", &out, err)
	}
}

func TestPromptIsFlushedBeforeARead(t *testing.T) {
	var out strings.Builder
	c := New(t.Context(), sdk.Env{Input: iotest.OneByteReader(strings.NewReader("é\xff")), Output: &out})
	if err := c.PrintString("?"); err != nil {
		t.Fatal(err)
	}
	for _, want := range "éÿ" {
		if got, _, err := c.ReadRune(); got != want || err != nil || out.String() != "?" {
			t.Errorf("got %q, %v after the output %q; want %q after the prompt", got, err, &out, want)
		}
	}
	if _, err := c.ReadByte(); err != io.EOF {
		t.Errorf("got %v at the end of input", err)
	}
}

func TestReadLine(t *testing.T) {
	c := New(t.Context(), sdk.Env{Input: strings.NewReader("a\r\n\ntoo long\nend")})
	for _, want := range []string{"a", "", "too l", "ong", "end"} {
		if got, err := c.ReadLine("", 5); got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
	if got, err := c.ReadLine("", 5); err != io.EOF {
		t.Errorf("got %q, %v at the end of input", got, err)
	}
}

// typist gives one chunk for each read, and records the prompts.
type typist struct{ chunks, prompts []string }

func (t *typist) Prompt(text string) { t.prompts = append(t.prompts, text) }

func (t *typist) Read(buffer []byte) (int, error) {
	chunk := t.chunks[0]
	t.chunks = t.chunks[1:]
	return copy(buffer, chunk), nil
}

func TestPromptComesOnceForALineThatIsAwaited(t *testing.T) {
	input := &typist{chunks: []string{"sl", "ow\nahead\n", "x"}}
	c := New(t.Context(), sdk.Env{Input: input})
	_, slowErr := c.ReadLine("first", 80)
	_, aheadErr := c.ReadLine("second", 80)
	_, byteErr := c.ReadByte()
	want := []string{"first", "", ""}
	if err := errors.Join(slowErr, aheadErr, byteErr); !slices.Equal(input.prompts, want) || err != nil {
		t.Errorf("got the prompts %q and %v, want %q", input.prompts, err, want)
	}
}

func TestZeroEnv(t *testing.T) {
	c := New(t.Context(), sdk.Env{})
	if err := errors.Join(c.PrintString("dropped"), c.Flush()); err != nil {
		t.Error(err)
	}
	if _, err := c.Read(make([]byte, 1)); err != io.EOF {
		t.Errorf("got %v, want the end of input", err)
	}
}

func TestOutputLimit(t *testing.T) {
	for _, limit := range []int{1, bufferBytes - 1, bufferBytes, 3*bufferBytes + 1} {
		for excess, want := range []error{nil, ErrOutputLimit} {
			var out strings.Builder
			c := New(t.Context(), sdk.Env{Output: &out, Limits: sdk.Limits{MaxOutput: int64(limit)}})
			err := c.PrintString(strings.Repeat("x", limit+excess))
			if flushErr := c.Flush(); err != want || flushErr != nil || out.Len() != limit {
				t.Errorf("%d over a limit of %d: got %d bytes, %v and %v", excess, limit, out.Len(), err, flushErr)
			}
		}
	}
}

func TestEndedContextStopsALongWrite(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out strings.Builder
	err := New(ctx, sdk.Env{Output: &out}).PrintString(strings.Repeat("x", 10*bufferBytes))
	if !errors.Is(err, context.Canceled) || out.Len() != bufferBytes {
		t.Errorf("got %v after %d bytes, want it cancelled after one buffer", err, out.Len())
	}
}

func TestFailuresKeepTheirCause(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	c := New(t.Context(), sdk.Env{Input: reader, Output: writer})
	_, readErr := c.ReadByte()
	writeErr := errors.Join(c.PrintByte('x'), c.Poll())
	for want, err := range map[string]error{"cannot read the input": readErr, "cannot write the output": writeErr} {
		if !errors.Is(err, io.ErrClosedPipe) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q with its cause", err, want)
		}
	}
}
