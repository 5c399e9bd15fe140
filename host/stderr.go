package host

import (
	"bytes"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/ui/report"
)

const (
	// strangerMark begins each line of a program's standard error in the sandbox.
	strangerMark = "[program] "

	// maxHeldBytes is how much of a line waits for its end in the sandbox. A longer one is broken.
	maxHeldBytes = 64 << 10
)

// stderrFilter keeps a program's standard error apart from esorun's own messages, with which it shares a
// stream. It ends the last line. In the sandbox it also lets only whole lines through, each marked and escaped.
type stderrFilter struct {
	isSandboxed bool
	isMidLine   bool
	held        []byte // in the sandbox, the line that has not ended
}

// pass returns what may be written of the next piece.
func (f *stderrFilter) pass(piece []byte) (shown []byte) {
	if len(piece) == 0 {
		return nil
	}
	f.isMidLine = piece[len(piece)-1] != '\n'
	if !f.isSandboxed {
		return piece
	}
	for part := range bytes.Lines(piece) {
		part, isEnded := bytes.CutSuffix(part, []byte("\n"))
		line := append(f.held, part...)
		for len(line) > maxHeldBytes {
			end := maxHeldBytes
			for end > maxHeldBytes-utf8.UTFMax && !utf8.RuneStart(line[end]) {
				end--
			}
			shown, line = appendMarked(shown, line[:end]), line[end:]
		}
		if isEnded {
			shown, line = appendMarked(shown, line), line[:0]
		}
		f.held = line
	}
	return shown
}

// finish returns what is still to be written when the run is over.
func (f *stderrFilter) finish() []byte {
	if !f.isMidLine {
		return nil
	}
	return f.pass([]byte("\n"))
}

func appendMarked(shown, line []byte) []byte {
	return append(shown, strangerMark+report.Escape(string(line))+"\n"...)
}
