package debug

import (
	"context"
	"io"
	"iter"

	"github.com/esorun/esorun/sdk"
)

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
	traced, err := s.program.NewRun(&logReader{log: &s.input}, &replayWriter{transcript: &s.output})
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

// settle takes the present values as those from which the next changes count.
func (all watches) settle() {
	for i := range all {
		all[i].value = all[i].read()
	}
}
