//go:build unix

package judge

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// The checker's child holds a named pipe open, whose end therefore shows that it has been killed.
func TestCheckerThatHangsIsEndedWithItsChildren(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o666); err != nil {
		t.Fatal(err)
	}
	reader, err := os.OpenFile(pipe, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	checker := Checker{words: []string{"sh", "-c", `sleep 3600 >"$0" & wait`, pipe}, timeout: 300 * time.Millisecond}
	got := checker.assess(t.Context(), evidence{output: sectionOf(nil)})
	if got.verdict != JudgeError || !strings.Contains(got.diagnostics[0].Message, "did not end within") {
		t.Errorf("got %v", got)
	}
	_ = reader.SetReadDeadline(time.Now().Add(time.Minute)) // Without deadlines the read does not block.
	if _, err := reader.Read(make([]byte, 1)); err != io.EOF {
		t.Errorf("the child still has the pipe: %v", err)
	}
}
