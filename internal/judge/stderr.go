package judge

import (
	"bytes"
	"strings"
	"sync"

	"github.com/esorun/esorun/internal/ui/report"
)

// keptStderrBytes is how much of a program's standard error a result keeps.
const keptStderrBytes = 4 << 10

// stderrTail keeps the end of a program's standard error, which is nearest to a failure. It has a lock
// because a write may still be in progress after a run that was stopped.
type stderrTail struct {
	mutex sync.Mutex
	data  []byte // one byte more than is kept, if there was more
}

func (t *stderrTail) Write(text []byte) (int, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.data = append(t.data, text...)
	t.data = t.data[max(len(t.data)-keptStderrBytes-1, 0):]
	return len(text), nil
}

// text returns the tail. One that was cut begins with "...", in place of as much of its first line as can go.
func (t *stderrTail) text() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.data) <= keptStderrBytes {
		return string(t.data)
	}
	firstEnd := bytes.IndexByte(t.data[:keptStderrBytes], '\n')
	return "..." + strings.ToValidUTF8(string(t.data[max(firstEnd, 0):]), "")
}

// quoteStderr shows a program's standard error so that none of it reads as a line of the report.
func quoteStderr(text string) string {
	if text == "" {
		return ""
	}
	quoted := "standard error:\n"
	for line := range strings.Lines(text) {
		quoted += "  > " + report.Escape(strings.TrimSuffix(line, "\n")) + "\n"
	}
	return quoted
}
