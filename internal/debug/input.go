package debug

import (
	"context"
	"io"
	"slices"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/text/bytesize"
	"github.com/esorun/esorun/sdk"
)

// maxInputBytes bounds the input of a program, all of which is kept for going back.
const maxInputBytes = 32 << 20

// liveReadBytes is how much is asked of a live input at a time, which is more than anyone types on a line.
const liveReadBytes = 64 << 10

// ReadInput reads all of a program's input, which may be nil. It gives up when ctx ends.
func ReadInput(ctx context.Context, input io.Reader) ([]byte, error) {
	if input == nil {
		return nil, nil
	}
	all, err := timelimit.Await(ctx, func() ([]byte, error) { return io.ReadAll(io.LimitReader(input, maxInputBytes+1)) })
	switch {
	case err != nil && ctx.Err() != nil:
		return nil, sdk.Errorf(sdk.Stopped, sdk.Position{}, "stopped: %w", context.Cause(ctx))
	case err != nil:
		return nil, usageErrorf("cannot read the input: %w", err)
	case len(all) > maxInputBytes:
		return nil, inputLimitError()
	}
	return all, nil
}

func inputLimitError() error {
	return sdk.Errorf(sdk.LimitReached, sdk.Position{}, "the input passes the debugger's limit of %s", bytesize.Format(maxInputBytes))
}

// inputLog is the input of all runs together: what was given beforehand, and then what was read live.
type inputLog struct {
	data     []byte
	breaks   []int // where each live read starts in data. A later run gets the same pieces, since a decoder can tell.
	hasEnded bool

	live io.Reader // of the present move; without one the input ends with data

	// wasGivenUp is set by a live read that fails, as at Ctrl-C. The run that made it cannot go on.
	wasGivenUp bool
}

// extend adds one read of the live input.
func (l *inputLog) extend(prompt string) error {
	if l.live == nil || l.hasEnded {
		l.hasEnded = true
		return io.EOF
	}
	if len(l.data) >= maxInputBytes {
		return inputLimitError()
	}
	if prompter, ok := l.live.(sdk.Prompter); ok {
		prompter.Prompt(prompt)
	}
	start := len(l.data)
	l.data = slices.Grow(l.data, liveReadBytes)
	n, err := io.ReadAtLeast(l.live, l.data[start:start+liveReadBytes], 1)
	if err != nil {
		l.hasEnded, l.wasGivenUp = err == io.EOF, err != io.EOF
		return err
	}
	l.data, l.breaks = l.data[:start+n], append(l.breaks, start)
	return nil
}

// logReader is the input of one run. It is an [sdk.Prompter].
type logReader struct {
	log    *inputLog
	offset int
	prompt string
}

func (r *logReader) Prompt(text string) { r.prompt = text }

func (r *logReader) Read(buffer []byte) (int, error) {
	if r.offset == len(r.log.data) {
		if err := r.log.extend(r.prompt); err != nil {
			return 0, err
		}
	}
	piece := r.log.data[r.offset:]
	if next, _ := slices.BinarySearch(r.log.breaks, r.offset+1); next < len(r.log.breaks) {
		piece = r.log.data[r.offset:r.log.breaks[next]]
	}
	n := copy(buffer, piece)
	r.offset += n
	return n, nil
}
