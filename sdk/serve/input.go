package serve

import (
	"io"
	"strings"
	"sync/atomic"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
)

// input is the state of a runStream's reading side.
//
// Usually each Read is one round trip, for no more than it can take, so that nothing leaves a pipe or a
// terminal that the program did not want. From a file the host can put bytes back. Then the stream asks for whole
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
func (r *runStream) Prompt(text string) { r.input.prompt = text }

func (r *runStream) Read(buffer []byte) (int, error) {
	if len(buffer) == 0 {
		return 0, nil
	}
	if len(r.input.unread) == 0 {
		if err := r.fetchInput(len(buffer)); err != nil {
			return 0, err
		}
	}
	n := copy(buffer, r.input.unread)
	r.input.unread = r.input.unread[n:]
	r.input.taken.Add(int64(n))
	return n, nil
}

// wholeInput is an input that has come with the first message, and is all in unread.
type wholeInput struct{ *runStream }

// Len tells how much is left, as a [bytes.Reader] does, so that a language need not take a larger buffer.
func (w wholeInput) Len() int { return len(w.input.unread) }

func (w wholeInput) Read(buffer []byte) (int, error) {
	if w.Len() == 0 {
		return 0, io.EOF
	}
	return w.runStream.Read(buffer)
}

// fetchInput waits for the host's next answer.
func (r *runStream) fetchInput(wanted int) error {
	wire.Recycle(r.input.answer)
	r.input.answer = nil
	wasEarly := r.input.isRequested
	if !wasEarly {
		if err := r.requestInput(wanted); err != nil {
			return err
		}
	}
	select {
	case r.input.answer = <-r.inputs:
		r.input.unread, r.input.isRequested = r.input.answer, false
	case <-r.ctx.Done():
		return r.ctx.Err()
	}
	switch {
	case len(r.input.unread) == 0 && wasEarly:
		return r.fetchInput(wanted) // The file may have grown since.
	case len(r.input.unread) == 0:
		return io.EOF
	case r.input.mayReadAhead:
		return r.requestInput(wanted)
	}
	return nil
}

func (r *runStream) requestInput(wanted int) error {
	if r.input.mayReadAhead || wanted > wire.ChunkBytes {
		wanted = wire.ChunkBytes
	}
	request := &pb.InputRequest{MaxBytes: uint32(wanted), Prompt: strings.ToValidUTF8(r.input.prompt, "")}
	r.input.prompt, r.input.isRequested = "", true
	return r.sendAfterPending(&pb.RunResponse{Message: &pb.RunResponse_InputRequest{InputRequest: request}})
}
