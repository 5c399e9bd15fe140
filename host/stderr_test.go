package host_test

import (
	"strings"
	"testing"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/sdk"
)

func TestStandardErrorKeepsItsOrderAndEndsItsLine(t *testing.T) {
	var both strings.Builder
	_, err := toyHost(t).Run(t.Context(), source("complain a\nprint b\ncomplain c\\nd"), nil, nil, sdk.WithStderr(&both, &both))
	if want := "ab\nc\nd\n"; both.String() != want || err != nil {
		t.Errorf("got %q, %v; want %q", &both, err, want)
	}
}

func TestStandardErrorIsDroppedUnlessAskedFor(t *testing.T) {
	var output strings.Builder
	if _, err := toyHost(t).Run(t.Context(), source("complain a\nprint b"), nil, nil, &output); output.String() != "b\n" || err != nil {
		t.Errorf("got %q, %v", &output, err)
	}
}

func TestHostCutsStandardErrorAtTheOutputLimit(t *testing.T) {
	var output, stderr strings.Builder
	h := toyHost(t, host.Override{Key: "max_output", Value: "5"})
	_, err := h.Run(t.Context(), source("print ab\ncomplain cdef\nprint g"), nil, nil, sdk.WithStderr(&output, &stderr))
	if output.String() != "ab\n" || stderr.String() != "cd\n" || host.ExitCode(err) != 4 {
		t.Errorf("got %q, %q and %v", &output, &stderr, err)
	}
}

func TestSandboxMarksWholeLinesOfStandardError(t *testing.T) {
	first := "x" + strings.Repeat("é", 32<<10-1) // With one more, the line is too long to hold.
	for program, want := range map[string]string{
		"complain a\nprint 1\ncomplain b\\n\\nc\x1b": "1\n[program] ab\n[program] \n[program] c\\x1b\n",
		"complain " + first + "éé":                   "[program] " + first + "\n[program] éé\n",
	} {
		var both strings.Builder
		h := toyHost(t, host.Override{Key: "sandbox", Value: "true"})
		if _, err := h.Run(t.Context(), source(program), nil, nil, sdk.WithStderr(&both, &both)); both.String() != want || err != nil {
			t.Errorf("%.40q: got %.60q, %v; want %.60q", program, &both, err, want)
		}
	}
}
