package judge

import (
	"io"
	"io/fs"
	"os"
	"sync"
)

// spool holds a text of any length in bounded memory: beyond that it moves to a temporary file. It must be closed.
// It has a lock because a write may still be in progress after a run that was stopped.
type spool struct {
	maxHeld int

	mutex   sync.Mutex
	held    []byte   // the end of the text, which is not yet in the file
	file    *os.File // nil until held has overflowed
	isNamed bool     // the file is still in its folder
	size    int64
	err     error // the first
}

// The bounds on a spool's memory. Most outputs never need a file, and there is a spool of results for each program.
const (
	heldOutputBytes = 1 << 20
	heldReportBytes = 32 << 10
)

func (s *spool) Write(text []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.held)+len(text) > s.maxHeld {
		s.flush()
	}
	if s.err != nil {
		return 0, s.err
	}
	s.held, s.size = append(s.held, text...), s.size+int64(len(text))
	return len(text), nil
}

func (s *spool) flush() {
	if s.err == nil && s.file == nil {
		s.file, s.err = os.CreateTemp("", "esorun-spool-")
		// Without a name it is gone however this process ends. Windows does not allow that.
		s.isNamed = s.err == nil && os.Remove(s.file.Name()) != nil
	}
	if s.err == nil {
		_, s.err = s.file.Write(s.held)
	}
	s.held = s.held[:0]
}

// text returns all that has been written, or why it could not be kept.
func (s *spool) text() (*io.SectionReader, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.file == nil {
		return sectionOf(s.held), s.err
	}
	s.flush()
	return io.NewSectionReader(s.file, 0, s.size), s.err
}

func (s *spool) close() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.file != nil {
		_ = s.file.Close() // Its content is no longer wanted.
	}
	if s.isNamed {
		_ = os.Remove(s.file.Name()) // Whatever remains is the system's to clear.
	}
	s.held, s.file, s.isNamed, s.err = nil, nil, false, fs.ErrClosed
}
