package report

import (
	"encoding/json"
	"testing"
)

func TestJSONEscapesAllThatATerminalObeys(t *testing.T) {
	const text, want = "<é\x1b\x7f\u009b\u202e\U000e0001", `"<é\u001b\u007f\u009b\u202e\udb40\udc01"` + "\n"
	var decoded string
	got := JSON(text)
	if err := json.Unmarshal([]byte(got), &decoded); got != want || decoded != text {
		t.Errorf("got %q, which decodes to %q with the error %v; want %q", got, decoded, err, want)
	}
}
