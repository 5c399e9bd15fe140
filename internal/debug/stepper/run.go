package stepper

import (
	"bytes"
	"context"
	"io"
	"iter"

	"github.com/esorun/esorun/internal/wire"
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
	traced, err := s.program.NewRun(bytes.NewReader(s.input), &echo{transcript: &s.output})
	if err != nil {
		return nil, err
	}
	r := &run{TracedRun: traced}
	r.resume, r.abandon = iter.Pull(r.pauses)
	return r, nil
}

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

// echo is the output of one run. It passes on only what is not yet in the transcript.
type echo struct {
	transcript *transcript
	length     int64
}

func (e *echo) Write(output []byte) (int, error) {
	e.length += int64(len(output))
	fresh := e.length - e.transcript.length
	if fresh <= 0 {
		return len(output), nil
	}
	e.transcript.length = e.length
	_, err := e.transcript.to.Write(output[len(output)-int(fresh):])
	return len(output), err
}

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

func (all watches) changes() (changes []wire.Change) {
	for _, w := range all {
		if value := w.read(); value != w.value {
			changes = append(changes, wire.Change{Name: w.name, Old: w.value, New: value})
		}
	}
	return changes
}
