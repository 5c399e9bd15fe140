package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// command is a process, and what it must print.
type command struct {
	words []string
	input string // a file, if it reads any
	check check

	// runner, if set, runs the words in place of the system, and times them by the clock.
	runner func(ctx context.Context, words []string, output io.Writer) (time.Duration, error)
}

// cost is what a command takes, from start to exit.
type cost struct {
	time      time.Duration
	peakBytes int64 // of its largest process; 0 where that is not known
	stopped   bool  // at -run-time, so the time is a lower bound and the output was not checked
}

// repetition says how often the commands of a row run, beyond what -runs and -row-time say.
type repetition struct {
	leastRuns int
	floor     time.Duration // if no command takes longer, the row is of no interest
}

func (r repetition) tooShort(costs []cost) bool {
	return r.floor > 0 && !slices.ContainsFunc(costs, func(c cost) bool { return c.stopped || c.time > r.floor })
}

// alternate runs the commands in turn, so that a change in the machine's load affects all alike, and returns
// the median cost of each.
func (h *harness) alternate(r repetition, commands ...command) ([]cost, error) {
	samples, medians := make([][]cost, len(commands)), make([]cost, len(commands))
	start := time.Now()
	for runs := 1; ; runs++ {
		for i, c := range commands {
			spent, err := h.runOnce(c)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", strings.Join(c.words, " "), err)
			}
			samples[i] = append(samples[i], spent)
			medians[i] = medianCost(samples[i])
		}
		stopped := slices.ContainsFunc(medians, func(c cost) bool { return c.stopped })
		enough := runs >= r.leastRuns && (runs >= h.runs || time.Since(start) >= h.rowTime)
		if stopped || enough || r.tooShort(medians) {
			return medians, nil
		}
	}
}

func medianCost(samples []cost) cost {
	var times []time.Duration
	var peaks []int64
	for _, sample := range samples {
		if sample.stopped {
			return sample
		}
		times, peaks = append(times, sample.time), append(peaks, sample.peakBytes)
	}
	return cost{time: median(times), peakBytes: median(peaks)}
}

func median[N ~int64](samples []N) N {
	slices.Sort(samples)
	return (samples[(len(samples)-1)/2] + samples[len(samples)/2]) / 2
}

// interruptible returns a process that gets an interrupt when ctx ends, which lets it end the processes that it has
// started. What ignores that is killed after a delay.
func interruptible(ctx context.Context, name string, args ...string) *exec.Cmd {
	process := exec.CommandContext(ctx, name, args...)
	process.Cancel = func() error { return process.Process.Signal(os.Interrupt) }
	process.WaitDelay = 5 * time.Second
	return process
}

func (h *harness) runOnce(c command) (cost, error) {
	output, err := os.Create(filepath.Join(h.scratch, "output"))
	if err != nil {
		return cost{}, err
	}
	defer output.Close()
	ctx, cancel := context.WithTimeout(context.Background(), h.runTime)
	defer cancel()
	if c.runner != nil {
		elapsed, err := c.runner(ctx, c.words, output)
		switch {
		case err == nil:
			return cost{time: elapsed}, c.check(output.Name())
		case ctx.Err() != nil:
			return cost{time: h.runTime, stopped: true}, nil
		}
		return cost{}, err
	}
	var stderr strings.Builder
	process := interruptible(ctx, c.words[0], c.words[1:]...)
	process.Dir, process.Stdout, process.Stderr = h.scratch, output, &stderr
	if c.input != "" {
		input, err := os.Open(c.input)
		if err != nil {
			return cost{}, err
		}
		defer input.Close()
		process.Stdin = input
	}

	start := time.Now()
	err = process.Run()
	elapsed := time.Since(start)
	stopped := err != nil && ctx.Err() != nil && process.ProcessState != nil
	if err != nil && !stopped {
		return cost{}, fmt.Errorf("%w\n%s", err, &stderr)
	}
	spent := cost{time: min(elapsed, h.runTime), peakBytes: peakBytes(process.ProcessState), stopped: stopped}
	if h.cpuTime {
		spent.time = process.ProcessState.UserTime() + process.ProcessState.SystemTime()
	}
	if stopped {
		return spent, nil
	}
	return spent, c.check(output.Name())
}
