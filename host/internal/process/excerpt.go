package process

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"sync"
)

const (
	// sectionLines is how many lines in a row an excerpt keeps of each place.
	sectionLines = 6

	// maxLineBytes is what remains of a longer line, half from each end.
	maxLineBytes = 400
	ellipsis     = "..."
)

// crashPrefixes are the ways in which the Go runtime begins to report a crash.
var crashPrefixes = []string{
	"panic: ", "fatal error: ", "runtime: ", "unexpected fault address ",
	"SIGABRT: ", "SIGBUS: ", "SIGFPE: ", "SIGILL: ", "SIGQUIT: ", "SIGSEGV: ", "SIGSYS: ", "SIGTRAP: ",
}

// excerpt keeps, in bounded memory, the lines of a plugin's standard error that may tell why it died.
// Some runtimes put the cause first and others last, so it keeps both ends. Go follows the cause with the
// stack of every goroutine, so it also keeps the start of such a report.
type excerpt struct {
	mutex      sync.Mutex
	unfinished []byte
	lines      int // finished so far
	crashLine  int // where a crash report starts, or 0

	early, last []numberedLine
}

type numberedLine struct {
	number int // from 1
	text   string
}

func (e *excerpt) Write(text []byte) (int, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	for piece := range bytes.Lines(text) {
		piece, endsLine := bytes.CutSuffix(piece, []byte("\n"))
		e.unfinished = shorten(append(e.unfinished, piece...))
		if endsLine {
			e.keep(string(e.unfinished))
			e.unfinished = e.unfinished[:0]
		}
	}
	return len(text), nil
}

func shorten(line []byte) []byte {
	if len(line) <= maxLineBytes+len(ellipsis) {
		return line
	}
	return slices.Concat(line[:maxLineBytes/2], []byte(ellipsis), line[len(line)-maxLineBytes/2:])
}

func (e *excerpt) keep(text string) {
	e.lines++
	opens := func(opening string) bool { return strings.HasPrefix(text, opening) }
	if e.crashLine == 0 && slices.ContainsFunc(crashPrefixes, opens) {
		e.crashLine = e.lines
		e.early, e.last = append(e.early, e.last...), nil // The lines before a crash may explain it.
	}
	line := numberedLine{e.lines, text}
	if e.lines <= sectionLines || e.lines < e.crashLine+sectionLines {
		e.early = append(e.early, line)
		return
	}
	e.last = append(e.last[max(0, len(e.last)+1-sectionLines):], line)
}

// String returns the kept lines, and says where others are left out.
func (e *excerpt) String() string {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	var text strings.Builder
	previous := 0
	for _, line := range slices.Concat(e.early, e.last) {
		if line.number > previous+1 {
			fmt.Fprintf(&text, "[%d of %d lines left out]\n", line.number-previous-1, e.lines)
		}
		text.WriteString(line.text + "\n")
		previous = line.number
	}
	text.Write(e.unfinished)
	return strings.TrimSpace(text.String())
}
