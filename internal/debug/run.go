package debug

import (
	"context"
	"io"
	"iter"
	"time"

	"github.com/esorun/esorun/sdk"
)

// run is one run of the program, as a coroutine.
type run struct {
	sdk.TracedRun
	skipper sdk.Skipper // the same, or nil
	output  *replayWriter
	input   *inputLog

	steps   int64 // started so far
	site    sdk.Site
	depth   int
	ended   bool
	failure error

	history   *history
	nextVisit int64 // the step at which the history has to see the run
	nextSave  time.Time
	edits     int // how many of the history's it has got

	// These are of the present advance.
	ctx        context.Context
	stretch    *sdk.Stretch
	pausesHere func() bool

	resume  func() (struct{}, bool)
	abandon func()
}

// newRun returns a run that is paused at a checkpoint, unless it has ended without a step.
func (s *Stepper) newRun(from checkpoint) (*run, error) {
	r := &run{
		output: &replayWriter{transcript: &s.output, length: from.printed}, input: &s.input,
		steps: from.steps, history: &s.history, edits: from.edits,
	}
	var err error
	if r.TracedRun, err = s.program.NewRun(&logReader{log: &s.input}, sdk.WithStderr(r.output, replayStderr{r.output})); err != nil {
		return nil, err
	}
	if from.Checkpoint != nil {
		r.TracedRun.(sdk.Checkpointer).Restore(from.Checkpoint)
	}
	r.skipper, _ = r.TracedRun.(sdk.Skipper)
	r.resume, r.abandon = iter.Pull(r.pauses)
	r.advance(context.Background(), nil, func() bool { return true })
	r.nextSave = time.Now().Add(workPerSave * s.history.cost)
	return r, nil
}

// advance runs to the end, or to an instruction before which pausesHere holds. That is asked at least where a
// stretch ends, and may change the stretch.
func (r *run) advance(ctx context.Context, stretch *sdk.Stretch, pausesHere func() bool) {
	r.ctx, r.stretch, r.pausesHere = ctx, stretch, pausesHere
	r.resume()
}

// pauses is the body of the coroutine: it runs the program, and yields at each pause.
func (r *run) pauses(yield func(struct{}) bool) {
	_, r.failure = r.Run(context.Background(), func(site sdk.Site, depth int) (err error) {
		r.site, r.depth = site, depth
		r.count()
		if r.steps >= r.nextVisit && !r.input.wasGivenUp {
			if r.nextVisit, err = r.history.visit(r); err != nil {
				return err
			}
		}
		if r.pausesHere() && !yield(struct{}{}) {
			return context.Canceled
		}
		if r.skipper != nil {
			stretch := *r.stretch
			stretch.Steps = min(stretch.Steps, r.nextVisit)
			r.skipper.Skip(r.ctx, stretch)
		}
		r.steps++
		return nil
	})
	r.count()
	r.ended = true
}

// count adds the steps that have passed unseen.
func (r *run) count() {
	if r.skipper != nil {
		r.steps = r.skipper.Steps()
	}
}

// transcript is the output of all runs together. Its length includes standard error, since every run writes the
// two in the same order.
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
	return w.writeFresh(w.transcript.to, output)
}

// replayStderr is the standard error of the same run.
type replayStderr struct{ output *replayWriter }

func (w replayStderr) Write(text []byte) (int, error) {
	return w.output.writeFresh(sdk.Stderr(w.output.transcript.to), text)
}

func (w *replayWriter) writeFresh(to io.Writer, output []byte) (int, error) {
	w.length += int64(len(output))
	fresh := w.length - w.transcript.length
	if fresh <= 0 {
		return len(output), nil
	}
	w.transcript.length = w.length
	_, err := to.Write(output[len(output)-int(fresh):])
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
