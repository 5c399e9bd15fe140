package serve

import (
	"context"
	"io"
	"sync"
	"time"

	"github.com/esorun/esorun/internal/wire"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// flushDelay is how long output may wait for more to share its message.
const flushDelay = 10 * time.Millisecond

// stepsPerMessage keeps a part of a trace at some tens of kilobytes.
const stepsPerMessage = 1 << 10

// runStream is a run's gRPC stream, as the program's input and output.
type runStream struct {
	ctx    context.Context
	stream pb.LanguageService_RunServer
	inputs chan []byte // the host's answers
	input  input

	vetting  sync.Mutex // held while a FileRequest is open
	verdicts chan *pb.FileVerdict

	sending  sync.Mutex // guards the stream's sending side and all below
	pending  []byte
	isStderr bool             // what is pending is for standard error
	steps    []*pb.TracedStep // never pending together with output, so the two keep their order
	flusher  *time.Timer      // runs while either is pending
	broken   error
}

func newRunStream(ctx context.Context, stream pb.LanguageService_RunServer) *runStream {
	r := &runStream{ctx: ctx, stream: stream, inputs: make(chan []byte, 1), verdicts: make(chan *pb.FileVerdict, 1)}
	r.flusher = time.AfterFunc(flushDelay, func() {
		r.sending.Lock()
		defer r.sending.Unlock()
		r.flush()
	})
	return r
}

// listen receives the host's messages until it asks to stop or is gone, and then calls stop.
func (r *runStream) listen(stop func()) {
	defer stop()
	for {
		request, err := r.stream.Recv()
		if err != nil || request.GetStop() != nil {
			return
		}
		if input := request.GetInput(); input != nil {
			select {
			case r.inputs <- input.GetData():
			case <-r.ctx.Done():
			}
		}
		if verdict := request.GetFileVerdict(); verdict != nil {
			select {
			case r.verdicts <- verdict:
			case <-r.ctx.Done():
			}
		}
	}
}

// output returns the program's output, with its standard error.
func (r *runStream) output() io.Writer {
	return sdk.WithStderr(streamWriter{stream: r}, streamWriter{stream: r, isStderr: true})
}

type streamWriter struct {
	stream   *runStream
	isStderr bool
}

func (w streamWriter) Write(output []byte) (int, error) { return w.stream.write(output, w.isStderr) }

func (r *runStream) write(output []byte, isStderr bool) (int, error) {
	r.sending.Lock()
	defer r.sending.Unlock()
	if isStderr != r.isStderr {
		r.flush()
		r.isStderr = isStderr
	}
	written := 0
	for written < len(output) && r.broken == nil {
		if len(r.pending) == 0 {
			r.flush()
			r.flusher.Reset(flushDelay)
		}
		part := output[written:min(len(output), written+wire.ChunkBytes-len(r.pending))]
		r.pending = append(r.pending, part...)
		written += len(part)
		if len(r.pending) == wire.ChunkBytes {
			r.flush()
		}
	}
	return written, r.broken
}

func (r *runStream) trace(step *pb.TracedStep) error {
	r.sending.Lock()
	defer r.sending.Unlock()
	if len(r.steps) == 0 {
		r.flush()
		r.flusher.Reset(flushDelay)
	}
	r.steps = append(r.steps, step)
	if len(r.steps) == stepsPerMessage {
		r.flush()
	}
	return r.broken
}

// sendAfterPending sends a message after all that is pending.
func (r *runStream) sendAfterPending(response *pb.RunResponse) error {
	r.sending.Lock()
	defer r.sending.Unlock()
	r.flush()
	r.send(response)
	return r.broken
}

// close sends the last output, and leaves the stream to the caller.
func (r *runStream) close() error {
	r.sending.Lock()
	defer r.sending.Unlock()
	r.flusher.Stop()
	r.flush()
	err := r.broken
	r.broken = io.ErrClosedPipe
	return err
}

func (r *runStream) flush() {
	if len(r.pending) > 0 {
		// Send encodes the message before it returns, and the server has no stats handler that could keep it.
		if r.isStderr {
			r.send(&pb.RunResponse{Message: &pb.RunResponse_Stderr{Stderr: r.pending}})
		} else {
			r.send(&pb.RunResponse{Message: &pb.RunResponse_Output{Output: r.pending}})
		}
		r.pending = r.pending[:0]
	}
	if len(r.steps) > 0 {
		r.send(&pb.RunResponse{Message: &pb.RunResponse_Trace{Trace: &pb.Trace{Steps: r.steps}}})
		r.steps = nil
	}
}

func (r *runStream) send(response *pb.RunResponse) {
	if r.broken == nil {
		r.broken = r.stream.Send(response)
	}
}
