// Package history keeps the lines that a user has typed, from one start of a tool to the next.
//
// Each tool has one file in the user's state folder; docs/repl.md gives its format. A line is appended as
// soon as it is typed, under a lock on the file, so several processes can share it and a crash loses nothing.
// A process reads the file once, and so does not see what the others type later.
package history

import "strings"

// MaxLines is how many lines can be recalled.
const MaxLines = 1000

// List is the latest lines, oldest first, without blank lines and immediate repeats. The zero value is
// empty and has no file.
type List struct {
	lines []string
	path  string // empty if the lines are not saved
}

// Open reads the list that is saved under a name. If that fails, it returns an error, and a list that works but
// is not saved.
func Open(name string) (*List, error) {
	path, err := pathOf(name)
	if err != nil {
		return &List{}, nil // A user without a home has nowhere to keep it, and nothing to mend.
	}
	return openFile(path)
}

// Add appends a line. After an error, the list is no longer saved.
func (l *List) Add(line string) error {
	if !l.remember(line) || l.path == "" {
		return nil
	}
	err := appendLine(l.path, line)
	if err != nil {
		l.path = ""
	}
	return err
}

func (l *List) remember(line string) (isNew bool) {
	if strings.TrimSpace(line) == "" || l.Len() > 0 && l.At(l.Len()-1) == line {
		return false
	}
	l.lines = append(l.lines[max(l.Len()+1-MaxLines, 0):], line)
	return true
}

// Len returns the number of lines.
func (l *List) Len() int { return len(l.lines) }

// At returns a line, counting from 0 for the oldest.
func (l *List) At(i int) string { return l.lines[i] }
