package serve

import (
	"context"
	"io"
	"sync"
	"time"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
)

// flushDelay is how long output may wait for more to share its message.
const flushDelay = 10 * time.Millisecond

// stepsPerMessage keeps a part of a trace at some tens of kilobytes.
const stepsPerMessage = 1 << 10

// link is a run's stream, as the program's input and output.
type link struct {
	ctx    context.Context
	stream pb.LanguageService_RunServer
	inputs chan []byte // the host's answers
	input  input

	vetting  sync.Mutex // held while a FileRequest is open
	verdicts chan *pb.FileVerdict

	sending sync.Mutex // guards the stream's sending side and all below
	pending []byte
	steps   []*pb.TracedStep // never pending together with output, so the two keep their order
	flusher *time.Timer      // runs while either is pending
	broken  error
}

func newLink(ctx context.Context, stream pb.LanguageService_RunServer) *link {
	l := &link{ctx: ctx, stream: stream, inputs: make(chan []byte, 1), verdicts: make(chan *pb.FileVerdict, 1)}
	l.flusher = time.AfterFunc(flushDelay, func() {
		l.sending.Lock()
		defer l.sending.Unlock()
		l.flush()
	})
	return l
}

// listen receives the host's messages until it asks to stop or is gone, and then calls stop.
func (l *link) listen(stop func()) {
	defer stop()
	for {
		request, err := l.stream.Recv()
		if err != nil || request.GetStop() != nil {
			return
		}
		if input := request.GetInput(); input != nil {
			select {
			case l.inputs <- input.GetData():
			case <-l.ctx.Done():
			}
		}
		if verdict := request.GetFileVerdict(); verdict != nil {
			select {
			case l.verdicts <- verdict:
			case <-l.ctx.Done():
			}
		}
	}
}

func (l *link) Write(output []byte) (int, error) {
	l.sending.Lock()
	defer l.sending.Unlock()
	written := 0
	for written < len(output) && l.broken == nil {
		if len(l.pending) == 0 {
			l.flush()
			l.flusher.Reset(flushDelay)
		}
		part := output[written:min(len(output), written+wire.ChunkBytes-len(l.pending))]
		l.pending = append(l.pending, part...)
		written += len(part)
		if len(l.pending) == wire.ChunkBytes {
			l.flush()
		}
	}
	return written, l.broken
}

func (l *link) trace(step *pb.TracedStep) error {
	l.sending.Lock()
	defer l.sending.Unlock()
	if len(l.steps) == 0 {
		l.flush()
		l.flusher.Reset(flushDelay)
	}
	if l.steps = append(l.steps, step); len(l.steps) == stepsPerMessage {
		l.flush()
	}
	return l.broken
}

// announce sends a message after all that is pending.
func (l *link) announce(response *pb.RunResponse) error {
	l.sending.Lock()
	defer l.sending.Unlock()
	l.flush()
	l.send(response)
	return l.broken
}

// close sends the last output, and leaves the stream to the caller.
func (l *link) close() error {
	l.sending.Lock()
	defer l.sending.Unlock()
	l.flusher.Stop()
	l.flush()
	err := l.broken
	l.broken = io.ErrClosedPipe
	return err
}

func (l *link) flush() {
	if len(l.pending) > 0 {
		// Send encodes the message before it returns, and the server has no stats handler that could keep it.
		l.send(&pb.RunResponse{Message: &pb.RunResponse_Output{Output: l.pending}})
		l.pending = l.pending[:0]
	}
	if len(l.steps) > 0 {
		l.send(&pb.RunResponse{Message: &pb.RunResponse_Trace{Trace: &pb.Trace{Steps: l.steps}}})
		l.steps = nil
	}
}

func (l *link) send(response *pb.RunResponse) {
	if l.broken == nil {
		l.broken = l.stream.Send(response)
	}
}
