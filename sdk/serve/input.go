package serve

import (
	"io"
	"strings"
	"sync/atomic"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
)

// input is the state of a link's reading side.
//
// Usually each Read is one round trip, for no more than it can take, so that nothing leaves a pipe or a
// terminal that the program did not want. From a file the host can put bytes back. Then the link asks for whole
// chunks, and for the next as soon as one arrives, which travels while the program works.
type input struct {
	prompt       string // for the next Read
	mayReadAhead bool
	isRequested  bool         // an InputRequest is open
	answer       []byte       // the host's last
	unread       []byte       // the end of answer
	taken        atomic.Int64 // bytes, by the program; a Read that it has given up on may outlast the run
}

// Prompt implements [sdk.Prompter].
func (l *link) Prompt(text string) { l.input.prompt = text }

func (l *link) Read(buffer []byte) (int, error) {
	if len(buffer) == 0 {
		return 0, nil
	}
	if len(l.input.unread) == 0 {
		if err := l.fetchInput(len(buffer)); err != nil {
			return 0, err
		}
	}
	n := copy(buffer, l.input.unread)
	l.input.unread = l.input.unread[n:]
	l.input.taken.Add(int64(n))
	return n, nil
}

// fetchInput waits for the host's next answer.
func (l *link) fetchInput(wanted int) error {
	wire.Recycle(l.input.answer)
	l.input.answer = nil
	wasEarly := l.input.isRequested
	if !wasEarly {
		if err := l.requestInput(wanted); err != nil {
			return err
		}
	}
	select {
	case l.input.answer = <-l.inputs:
		l.input.unread, l.input.isRequested = l.input.answer, false
	case <-l.ctx.Done():
		return l.ctx.Err()
	}
	switch {
	case len(l.input.unread) == 0 && wasEarly:
		return l.fetchInput(wanted) // The file may have grown since.
	case len(l.input.unread) == 0:
		return io.EOF
	case l.input.mayReadAhead:
		return l.requestInput(wanted)
	}
	return nil
}

func (l *link) requestInput(wanted int) error {
	if l.input.mayReadAhead || wanted > wire.ChunkBytes {
		wanted = wire.ChunkBytes
	}
	request := &pb.InputRequest{MaxBytes: uint32(wanted), Prompt: strings.ToValidUTF8(l.input.prompt, "")}
	l.input.prompt, l.input.isRequested = "", true
	return l.announce(&pb.RunResponse{Message: &pb.RunResponse_InputRequest{InputRequest: request}})
}
