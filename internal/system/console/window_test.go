package console

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/esorun/esorun/sdk"
)

func TestWindowKeepsOrderAndLimit(t *testing.T) {
	var output strings.Builder
	c := New(t.Context(), sdk.Env{Input: strings.NewReader("abc"), Output: &output, Limits: sdk.Limits{MaxOutput: 3}})
	first, _ := c.ReadByte()
	_ = c.PrintByte(first)

	window := c.Lend()
	if string(window.In) != "bc" || len(window.Out) != 2 {
		t.Fatalf("got the input %q and room for %d", window.In, len(window.Out))
	}
	window.Out[0] = window.In[0]
	c.Reclaim(1, 1)

	last, _ := c.ReadByte()
	if err := c.PrintString(string(last) + "d"); !errors.Is(err, ErrOutputLimit) {
		t.Errorf("got %v, want the output limit", err)
	}
	if err := c.Flush(); err != nil || output.String() != "abc" {
		t.Errorf("got %q, %v", &output, err)
	}
}

type countedEnd struct{ reads int }

func (r *countedEnd) Read([]byte) (int, error) {
	r.reads++
	return 0, io.EOF
}

func TestEndOfInputIsAskedForOnce(t *testing.T) {
	input := &countedEnd{}
	c := New(t.Context(), sdk.Env{Input: input})
	for range 3 {
		if _, err := c.ReadByte(); err != io.EOF {
			t.Fatalf("got %v", err)
		}
	}
	if input.reads != 1 {
		t.Errorf("it asked %d times", input.reads)
	}
}
