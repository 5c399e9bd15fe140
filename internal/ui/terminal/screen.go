package terminal

import (
	"bytes"
	"io"
	"sync"
	"sync/atomic"

	"github.com/esorun/esorun/sdk"
)

// Screen is standard output and standard error. It starts our own text on a new line where a program has
// left one unfinished.
type Screen struct {
	output, errors io.Writer
	isShared       bool // both go to a terminal

	writing   sync.Mutex
	isMidLine atomic.Bool
	lastLine  atomic.Pointer[string] // the output after its last line end; nil if that is long, or not all of the line
	broken    atomic.Pointer[error]  // of the first write to the output that failed
}

// NewScreen returns a screen whose cursor is at the start of a line.
func NewScreen(output, errors io.Writer) *Screen {
	return &Screen{output: output, errors: errors, isShared: isTerminal(output) && isTerminal(errors)}
}

type writerFunc func([]byte) (int, error)

func (w writerFunc) Write(data []byte) (int, error) { return w(data) }

// Output returns the writer for a program, with its standard error.
func (s *Screen) Output() io.Writer { return sdk.WithStderr(writerFunc(s.writeOutput), s.Errors()) }

func (s *Screen) writeOutput(data []byte) (int, error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	n, err := s.output.Write(data)
	if n > 0 {
		s.noteOutput(data[:n])
	}
	if err != nil {
		s.broken.CompareAndSwap(nil, &err)
	}
	return n, err
}

// maxLastLineBytes is more than fits on a row.
const maxLastLineBytes = 1024

func (s *Screen) noteOutput(data []byte) {
	start := bytes.LastIndexByte(data, '\n') + 1
	before, isKnown := "", true
	if start == 0 {
		before, isKnown = s.unfinishedLine()
	}
	s.isMidLine.Store(start < len(data))
	if isKnown && len(before)+len(data)-start <= maxLastLineBytes {
		s.lastLine.Store(new(before + string(data[start:])))
	} else {
		s.lastLine.Store(nil)
	}
}

// unfinishedLine returns the output that lies before the terminal's cursor on its line.
func (s *Screen) unfinishedLine() (text string, isKnown bool) {
	if !s.isShared || !s.isMidLine.Load() {
		return "", true
	}
	if last := s.lastLine.Load(); last != nil {
		return *last, true
	}
	return "", false
}

// Errors returns the writer for whole lines on standard error.
func (s *Screen) Errors() io.Writer {
	return writerFunc(func(lines []byte) (int, error) {
		s.writing.Lock()
		defer s.writing.Unlock()
		if end := s.EndLine(); end != "" {
			_, _ = io.WriteString(s.errors, end) // The next write tells of a failure.
		}
		return s.errors.Write(lines)
	})
}

// EndLine returns what the caller has to write to standard error to get to the start of a line. It does not wait
// for a write to the output, which may be stuck.
func (s *Screen) EndLine() string {
	if s.isShared && s.isMidLine.Swap(false) {
		return "\n"
	}
	return ""
}

func (s *Screen) say(text string) {
	if s.isMidLine.Load() {
		text = "\n" + text
	}
	_, _ = io.WriteString(s.Output(), text) // The screen keeps the error.
}

func (s *Screen) failure() error {
	if broken := s.broken.Load(); broken != nil {
		return *broken
	}
	return nil
}

// NoteEcho accounts for the "^C" that a terminal writes.
func (s *Screen) NoteEcho() {
	if s.isShared {
		s.lastLine.Store(nil)
		s.isMidLine.Store(true)
	}
}

// noteLineEnd accounts for a line that the user has typed.
func (s *Screen) noteLineEnd() {
	if s.isShared {
		s.isMidLine.Store(false)
	}
}
