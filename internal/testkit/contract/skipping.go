package contract

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/esorun/esorun/sdk"
)

const (
	// maxComparedSteps is how far the runs that skip are followed.
	maxComparedSteps = 3000

	maxWatches     = 3
	maxCheckpoints = 2
)

// sighting is what can be seen of one step.
type sighting struct {
	site    sdk.Site
	depth   int
	printed int
	watched string
}

// film is a run with every step.
type film struct {
	steps  []sighting
	output string
	ending string
}

// SameWhenSkipped holds that an [sdk.Skipper] ends each stretch in time, and that neither skipping nor a
// checkpoint changes anything of a run. The seed chooses the stretches.
func SameWhenSkipped(ctx context.Context, program sdk.Traceable, input string, seed uint64) error {
	c := &skipCheck{ctx: ctx, program: program, input: input, random: rand.New(rand.NewPCG(seed, 0))}
	if err := c.chooseWatches(); err != nil {
		return err
	}
	var err error
	c.film.output, c.film.ending, err = c.run(nil, func(_ sdk.TracedRun, seen sighting) error {
		if c.film.steps = append(c.film.steps, seen); len(c.film.steps) > maxComparedSteps {
			return errEnough
		}
		return nil
	})
	if err != nil || len(c.film.steps) == 0 {
		return err
	}
	if err := c.skipThrough(savedStep{}); err != nil {
		return err
	}
	c.watches = nil // What a watch shows may depend on what it has seen before.
	for _, saved := range slices.Concat(c.saved, c.saved) {
		if err := c.skipThrough(saved); err != nil {
			return fmt.Errorf("from a checkpoint at step %d: %w", saved.steps, err)
		}
	}
	return nil
}

type skipCheck struct {
	ctx     context.Context
	program sdk.Traceable
	input   string
	random  *rand.Rand
	watches []string
	film    film
	saved   []savedStep
}

type savedStep struct {
	sdk.Checkpoint
	steps int64
}

// chooseWatches takes a few of the names that the state has after some steps.
func (c *skipCheck) chooseWatches() error {
	var last sdk.TracedRun
	left := c.random.IntN(maxComparedSteps / 10)
	_, _, err := c.run(nil, func(run sdk.TracedRun, _ sighting) error {
		if last, left = run, left-1; left < 0 {
			return errEnough
		}
		return nil
	})
	if last == nil {
		return err
	}
	var names []string
	for _, view := range last.State() {
		for _, slot := range view.Slots {
			name := pathOf(slot)
			if _, err := last.Watch(name); err == nil && (slot.Value != "0" || view.Shape != sdk.ShapeTape) {
				names = append(names, name)
			}
		}
	}
	c.random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	c.watches = names[:min(len(names), c.random.IntN(maxWatches+1))]
	return err
}

// run makes one run, until see returns an error. It returns that unless it is errEnough.
func (c *skipCheck) run(from sdk.Checkpoint, see func(sdk.TracedRun, sighting) error) (output, ending string, fault error) {
	var printed strings.Builder
	run, err := c.program.NewRun(strings.NewReader(c.input), &printed)
	if err != nil {
		return "", "", err
	}
	if from != nil {
		run.(sdk.Checkpointer).Restore(from)
	}
	var reads []func() string
	stats, err := run.Run(c.ctx, func(site sdk.Site, depth int) error {
		for _, name := range c.watches[len(reads):] {
			read, err := run.Watch(name)
			if fault = err; fault != nil {
				return fault
			}
			reads = append(reads, read)
		}
		seen := sighting{site: site, depth: depth, printed: printed.Len()}
		for _, read := range reads {
			seen.watched += read() + "\n"
		}
		fault = see(run, seen)
		return fault
	})
	ending = fmt.Sprint(describe(failureOf(err)), " after ", stats.Steps, " with ", run.State(), " in ", slices.Collect(run.Calls()))
	if skipper, ok := run.(sdk.Skipper); ok {
		ending += fmt.Sprint(" at step ", skipper.Steps())
	}
	if fault == errEnough {
		fault = nil
	}
	return printed.String(), ending, fault
}

// skipThrough makes a run in random stretches, and compares it with the film.
func (c *skipCheck) skipThrough(from savedStep) error {
	steps, earlierOutput := c.film.steps, 0
	if from.Checkpoint != nil {
		earlierOutput = steps[from.steps].printed
	}
	next, due := from.steps, from.steps
	output, ending, err := c.run(from.Checkpoint, func(run sdk.TracedRun, seen sighting) error {
		at := next
		skipper, canSkip := run.(sdk.Skipper)
		if canSkip {
			at = skipper.Steps()
		}
		if at < next || at > due || at >= int64(len(steps)) {
			return fmt.Errorf("the run calls back at step %d, and should from step %d to %d", at, next, due)
		}
		if seen.printed += earlierOutput; c.watches == nil {
			seen.watched = steps[at].watched
		}
		if seen != steps[at] {
			return fmt.Errorf("step %d is %+v after skipping, and else %+v", at, seen, steps[at])
		}
		if next, due = at+1, at+1; at == maxComparedSteps {
			return errEnough
		}
		if saver, ok := run.(sdk.Checkpointer); ok && from.Checkpoint == nil && len(c.saved) < maxCheckpoints && c.random.IntN(len(steps)) < int(at) {
			if saved := saver.Checkpoint(1 << 30); saved != nil {
				c.saved = append(c.saved, savedStep{saved, at})
			}
		}
		if canSkip && c.random.IntN(4) > 0 {
			stretch := c.stretchFrom(at)
			skipper.Skip(c.ctx, stretch)
			due = c.endOf(stretch, at)
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case next < int64(len(steps)) && due < int64(len(steps)):
		return fmt.Errorf("the run does not call back at step %d, and ends with %s", due, ending)
	case output != c.film.output[earlierOutput:] || ending != c.film.ending:
		return fmt.Errorf("skipping gives %q and %s\nand else %q and %s", output, ending, c.film.output[earlierOutput:], c.film.ending)
	}
	return nil
}

func (c *skipCheck) stretchFrom(at int64) sdk.Stretch {
	anyStep := func() sighting { return c.film.steps[c.random.IntN(len(c.film.steps))] }
	stretch := sdk.Stretch{Steps: min(at+1+c.random.Int64N(2<<c.random.IntN(11)), maxComparedSteps), Watches: c.watches}
	if c.random.IntN(3) == 0 {
		stretch.Sites = []sdk.Site{anyStep().site, anyStep().site}
	}
	if c.random.IntN(3) == 0 {
		stretch.Depth = anyStep().depth
	}
	return stretch
}

// endOf returns the step before which a stretch from another ends.
func (c *skipCheck) endOf(stretch sdk.Stretch, from int64) int64 {
	steps := c.film.steps
	for at := from + 1; at < int64(len(steps)); at++ {
		hasChanged := len(stretch.Watches) > 0 && steps[at].watched != steps[from].watched
		if at >= stretch.Steps || slices.Contains(stretch.Sites, steps[at].site) || steps[at].depth < stretch.Depth || hasChanged {
			return at
		}
	}
	return int64(len(steps))
}
