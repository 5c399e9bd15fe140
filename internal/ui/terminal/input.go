package terminal

import (
	"bytes"
	"context"
	"io"

	"github.com/esorun/esorun/internal/text/bytesize"
	"github.com/esorun/esorun/sdk"
)

const readBytes = 64 << 10

// input is standard input. A read cannot be taken back, so one that is given up stays in progress, and
// what it brings goes to whoever asks next.
type input struct {
	reader  io.Reader
	pending []byte
	reading chan chunk // nil if no read is in progress
}

type chunk struct {
	data []byte
	err  error
}

// fill adds at least one byte to those that are pending.
func (in *input) fill(ctx context.Context) error {
	if in.reading == nil {
		in.reading = make(chan chunk, 1)
		go func(done chan<- chunk) {
			data := make([]byte, readBytes)
			n, err := io.ReadAtLeast(in.reader, data, 1)
			done <- chunk{data: data[:n], err: err}
		}(in.reading)
	}
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case read := <-in.reading:
		in.pending, in.reading = append(in.pending, read.data...), nil
		if read.err != nil && read.err != io.EOF {
			return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot read the input: %w", read.err)
		}
		return read.err
	}
}

// line returns the next line with its LF. The last one may have none.
func (in *input) line(ctx context.Context) (string, error) {
	for searched := 0; ; {
		if end := bytes.IndexByte(in.pending[searched:], '\n'); end >= 0 {
			return in.take(searched + end + 1), nil
		}
		searched = len(in.pending)
		if searched > sdk.MaxSourceBytes {
			return "", sdk.Errorf(sdk.LimitReached, sdk.Position{}, "a line of the input passes the limit of %s", bytesize.Format(sdk.MaxSourceBytes))
		}
		if err := in.fill(ctx); err == io.EOF && searched > 0 {
			return in.take(searched), nil
		} else if err != nil {
			return "", err
		}
	}
}

func (in *input) take(count int) string {
	taken := string(in.pending[:count])
	in.pending = in.pending[count:]
	return taken
}
