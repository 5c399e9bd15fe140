package worker

import (
	"io"
	"sync"
	"time"
)

const (
	batchInterval = 30 * time.Millisecond
	maxBatchBytes = 256 << 10
)

// batchWriter joins writes that follow each other closely. A program can write a million times a second, and a
// page that got a message for each would have no time left for its user.
type batchWriter struct {
	to io.Writer

	mutex   sync.Mutex
	pending []byte
	sent    time.Time
	timer   *time.Timer // runs while something is pending
}

func (b *batchWriter) Write(output []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.pending = append(b.pending, output...)
	switch {
	case len(b.pending) >= maxBatchBytes, time.Since(b.sent) >= batchInterval:
		b.send()
	case b.timer == nil:
		b.timer = time.AfterFunc(batchInterval, b.flush)
	}
	return len(output), nil
}

func (b *batchWriter) flush() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.send()
}

func (b *batchWriter) send() {
	if b.timer != nil {
		b.timer.Stop()
		b.timer = nil
	}
	if len(b.pending) > 0 {
		_, _ = b.to.Write(b.pending) // Posting a message does not fail.
		b.pending, b.sent = b.pending[:0], time.Now()
	}
}
