package sdk_test

import (
	"errors"
	"io"
	"testing"

	"github.com/esorun/esorun/internal/testkit/testbed"
	"github.com/esorun/esorun/sdk"
)

func TestError(t *testing.T) {
	err := sdk.Errorf(sdk.SyntaxError, sdk.Position{File: "f", Line: 1, Column: 2}, "cut short: %w", io.EOF).
		WithNotes(
			sdk.Diagnostic{Severity: sdk.SeverityNote, Position: sdk.Position{File: "g", Line: 3}, Message: "from here"},
			sdk.Diagnostic{Severity: sdk.SeverityWarning, Message: "nowhere"}).
		WithHint("go on")
	const want = "f:1:2: error: cut short: EOF\ng:3: note: from here\nwarning: nowhere"
	if err.Error() != want || err.Diagnostics[0].Hint != "go on" || !errors.Is(err, io.EOF) {
		t.Errorf("got %#v, want %q with its hint and cause", err, want)
	}
}

func TestLimitErrorsNameTheirFlag(t *testing.T) {
	limits, at := sdk.Limits{MaxSteps: 5, MaxOutput: 2048}, sdk.Position{File: "f"}
	testbed.WantFailure(t, limits.StepsError(at), sdk.LimitReached, "f: error: step limit of 5 reached (--max-steps)")
	testbed.WantFailure(t, limits.OutputError(at), sdk.LimitReached, "f: error: output limit of 2KiB reached (--max-output)")
	testbed.WantFailure(t, limits.MemoryError(at), sdk.LimitReached, "f: error: memory limit of 1GiB reached (--max-memory)")
}
