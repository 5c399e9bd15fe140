package debug

import (
	"cmp"
	"slices"
	"time"

	"github.com/esorun/esorun/sdk"
)

const (
	// historyBytes is the memory budget of all checkpoints, and maxCheckpointBytes that of one.
	historyBytes       = 128 << 20
	maxCheckpointBytes = historyBytes / 4

	// minSpacing is the least number of steps between two checkpoints, which is about a millisecond's worth.
	minSpacing = 1 << 17

	// workPerSave is how many times as long as a checkpoint takes the program runs before the next.
	workPerSave = 4
)

// history is what a new run needs to get to an earlier step: checkpoints to start from, and the user's edits to
// repeat on the way.
//
// The checkpoints lie evenly, so that going back costs about the same anywhere. When they pass their budget,
// their spacing doubles and every other one goes.
type history struct {
	saved   []checkpoint // in the order of their steps
	bytes   int64        // of those
	spacing int64

	// latest is one that came too soon after another to be kept. Most moves back are short, and start from it.
	latest checkpoint

	cost  time.Duration // of the last checkpoint
	edits []edit        // in the order in which they were made, which is that of their steps
}

// checkpoint is a run at a step, after the edits of that step. The zero value is the start of the program.
type checkpoint struct {
	sdk.Checkpoint
	steps, printed int64
	edits          int // how many it has
}

// edit is a value that the user has set.
type edit struct {
	steps       int64
	frame       int
	name, value string
}

// before returns the last checkpoint that has taken at most so many steps.
func (h *history) before(steps int64) (last checkpoint) {
	if after := h.indexAfter(steps); after > 0 {
		last = h.saved[after-1]
	}
	if last.steps < h.latest.steps && h.latest.steps <= steps {
		return h.latest
	}
	return last
}

func (h *history) indexAfter(steps int64) int {
	index, _ := slices.BinarySearchFunc(h.saved, steps+1, func(c checkpoint, steps int64) int { return cmp.Compare(c.steps, steps) })
	return index
}

// visit repeats the edits of a run's step and may save a checkpoint. It returns the step of the next visit.
func (h *history) visit(r *run) (next int64, err error) {
	for ; r.edits < len(h.edits) && h.edits[r.edits].steps == r.steps; r.edits++ {
		e := h.edits[r.edits]
		if err := r.TracedRun.(sdk.Setter).Set(e.frame, e.name, e.value); err != nil {
			return 0, err
		}
	}
	if saver, ok := r.TracedRun.(sdk.Checkpointer); ok && r.steps-h.before(r.steps).steps >= minSpacing && time.Now().After(r.nextSave) {
		h.save(r, saver)
	}
	next = r.steps + minSpacing
	if r.edits < len(h.edits) {
		next = min(next, h.edits[r.edits].steps)
	}
	return next, nil
}

func (h *history) save(r *run, saver sdk.Checkpointer) {
	began := time.Now()
	if state := saver.Checkpoint(maxCheckpointBytes); state != nil {
		h.add(checkpoint{Checkpoint: state, steps: r.steps, printed: r.output.length, edits: r.edits})
	}
	cost := time.Since(began)
	r.nextSave = time.Now().Add(workPerSave * min(cost, h.cost)) // One slow turn may be the system's doing.
	h.cost = cost
}

func (h *history) add(fresh checkpoint) {
	index := h.indexAfter(fresh.steps)
	isTooClose := index > 0 && fresh.steps-h.saved[index-1].steps < h.spacing || index < len(h.saved) && h.saved[index].steps-fresh.steps < h.spacing
	if isTooClose {
		h.latest = fresh
		return
	}
	h.saved, h.bytes = slices.Insert(h.saved, index, fresh), h.bytes+fresh.Bytes()
	for h.bytes > historyBytes-maxCheckpointBytes { // The rest is for the latest.
		h.spacing = 2 * max(h.spacing, minSpacing)
		var last int64
		h.keep(func(c checkpoint) bool {
			isFarEnough := c.steps-last >= h.spacing
			if isFarEnough {
				last = c.steps
			}
			return isFarEnough
		})
	}
}

// keep drops the checkpoints that are not wanted. It asks in their order.
func (h *history) keep(isWanted func(checkpoint) bool) {
	all := h.saved
	h.saved, h.bytes = nil, 0
	for _, c := range all {
		if isWanted(c) {
			h.saved, h.bytes = append(h.saved, c), h.bytes+c.Bytes()
		}
	}
}

// fork records an edit that a run has just got. All that came after its step no longer holds.
func (h *history) fork(r *run, e edit) {
	h.edits = append(h.edits[:r.edits], e)
	r.edits++
	h.keep(func(c checkpoint) bool { return c.steps < e.steps })
	if h.latest.steps >= e.steps {
		h.latest = checkpoint{}
	}
}
