package debug

import (
	"bytes"
	"context"
	"io"
	"iter"

	"github.com/esorun/esorun/internal/system/timelimit"
	"github.com/esorun/esorun/internal/text/bytesize"
	"github.com/esorun/esorun/sdk"
)

// maxInputBytes bounds the input of a program, all of which is kept for going back.
const maxInputBytes = 32 << 20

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
		return nil, sdk.Errorf(sdk.LimitReached, sdk.Position{}, "the input passes the debugger's limit of %s", bytesize.Format(maxInputBytes))
	}
	return all, nil
}

// run is one run of the program, as a coroutine.
type run struct {
	sdk.TracedRun
	steps   int64 // started so far
	site    sdk.Site
	depth   int
	ended   bool
	failure error

	pausesHere func() bool
	resume     func() (struct{}, bool)
	abandon    func()
}

func (s *Stepper) newRun() (*run, error) {
	traced, err := s.program.NewRun(bytes.NewReader(s.input), &replayWriter{transcript: &s.output})
	if err != nil {
		return nil, err
	}
	r := &run{TracedRun: traced}
	r.resume, r.abandon = iter.Pull(r.pauses)
	return r, nil
}

// pauses is the body of the coroutine: it runs the program, and yields at each pause.
func (r *run) pauses(yield func(struct{}) bool) {
	_, r.failure = r.Run(context.Background(), func(site sdk.Site, depth int) error {
		r.site, r.depth = site, depth
		if r.pausesHere() && !yield(struct{}{}) {
			return context.Canceled
		}
		r.steps++
		return nil
	})
	r.ended = true
}

// advance runs to the end, or to an instruction before which pausesHere holds.
func (r *run) advance(pausesHere func() bool) {
	r.pausesHere = pausesHere
	r.resume()
}

// transcript is the output of all runs together.
type transcript struct {
	to     io.Writer
	length int64
}

// replayWriter is the output of one run. It passes on only what is not yet in the transcript.
type replayWriter struct {
	transcript *transcript
	length     int64
}

func (w *replayWriter) Write(output []byte) (int, error) {
	w.length += int64(len(output))
	fresh := w.length - w.transcript.length
	if fresh <= 0 {
		return len(output), nil
	}
	w.transcript.length = w.length
	_, err := w.transcript.to.Write(output[len(output)-int(fresh):])
	return len(output), err
}

// watch is a watched name, with its value at the start of a move.
type watch struct {
	name, value string
	read        func() string
}

type watches []watch

func newWatches(r *run, names []string) (watches, error) {
	var all watches
	for _, name := range names {
		read, err := r.Watch(name)
		if err != nil {
			return nil, err
		}
		all = append(all, watch{name: name, value: read(), read: read})
	}
	return all, nil
}

func (all watches) changes() (changes []Change) {
	for _, w := range all {
		if value := w.read(); value != w.value {
			changes = append(changes, Change{Name: w.name, Old: w.value, New: value})
		}
	}
	return changes
}
