package host

import (
	"context"
	"io"
	"time"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/wire"
)

// maxWriteBytes keeps each write short, since only the end of one shows that a slow reader is not stuck.
const maxWriteBytes = 64 << 10

// outputQueue writes a queue of output in the background, one write at a time. Its owner receives from
// written and passes the result to advance.
type outputQueue struct {
	queue   []chunk // the first is being written
	backlog int     // bytes in the queue
	written chan error
	err     error
}

// chunk is a part of the output or of a trace. They share the queue to keep their order.
type chunk struct {
	to      io.Writer
	data    []byte
	written int // bytes of data
}

// next returns the bytes for the chunk's next write.
func (p chunk) next() []byte { return p.data[p.written:min(len(p.data), p.written+maxWriteBytes)] }

func newOutputQueue() *outputQueue { return &outputQueue{written: make(chan error, 1)} }

func (o *outputQueue) isBusy() bool { return len(o.queue) > 0 }

func (o *outputQueue) enqueue(to io.Writer, data []byte) {
	if to == nil || len(data) == 0 {
		return
	}
	o.queue = append(o.queue, chunk{to: to, data: data})
	o.backlog += len(data)
	if len(o.queue) == 1 {
		go o.write(o.queue[0])
	}
}

func (o *outputQueue) write(p chunk) {
	_, err := p.to.Write(p.next())
	o.written <- err
}

// advance starts the next write, unless the last one failed.
func (o *outputQueue) advance(err error) {
	first := &o.queue[0]
	first.written += len(first.next())
	if first.written == len(first.data) {
		o.backlog -= len(first.data)
		wire.Recycle(first.data)
		o.queue = o.queue[1:]
	}
	if err != nil {
		o.err, o.queue = err, nil
	}
	if o.isBusy() {
		go o.write(o.queue[0])
	}
}

// drain waits for the queue to empty, and reports whether it did. It gives up soon after ctx ends, or
// on a reader that is stuck after timed has ended.
func (o *outputQueue) drain(ctx, timed context.Context) bool {
	var graceOver <-chan time.Time
	for ended, timeUp := ctx.Done(), timed.Done(); o.isBusy(); {
		var stalled <-chan time.Time
		if timed.Err() != nil {
			timeUp, stalled = nil, time.After(timelimit.ReaderPatience)
		}
		select {
		case err := <-o.written:
			o.advance(err)
		case <-timeUp:
		case <-ended:
			ended, graceOver = nil, time.After(stopGrace)
		case <-graceOver:
			return false
		case <-stalled:
			return false
		}
	}
	return true
}
