package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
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
}

// check judges the file that holds a command's output.
type check func(output string) error

func prints(want string) check {
	return func(output string) error {
		got, err := os.ReadFile(output)
		if err == nil && string(got) != want {
			return fmt.Errorf("it printed %.100q, not %q", got, want)
		}
		return err
	}
}

// printsAmidBanner suits a peer that surrounds the program's output with its own.
func printsAmidBanner(want string) check {
	return func(output string) error {
		got, err := os.ReadFile(output)
		if err == nil && !strings.Contains(string(got), want) {
			return fmt.Errorf("it did not print %q, but %.500q", want, got)
		}
		return err
	}
}

func printsFile(want string) check {
	return func(output string) error {
		gotSum, gotErr := checksum(output)
		wantSum, wantErr := checksum(want)
		if err := errors.Join(gotErr, wantErr); err != nil || bytes.Equal(gotSum, wantSum) {
			return err
		}
		return fmt.Errorf("its output is not %s", want)
	}
}

func checksum(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hash.Sum(nil), err
}

// cost is what a command takes, from start to exit.
type cost struct {
	time      time.Duration
	peakBytes int64 // of its largest process; 0 where that is not known
}

// alternate runs the commands in turn, so that a change in the machine's mood hits all alike, and returns
// the median cost of each.
func (w *workshop) alternate(runs int, commands ...command) ([]cost, error) {
	times, peaks := make([][]time.Duration, len(commands)), make([][]int64, len(commands))
	for range runs {
		for i, c := range commands {
			spent, err := w.runOnce(c)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", strings.Join(c.words, " "), err)
			}
			times[i], peaks[i] = append(times[i], spent.time), append(peaks[i], spent.peakBytes)
		}
	}
	medians := make([]cost, len(commands))
	for i := range medians {
		medians[i] = cost{time: median(times[i]), peakBytes: median(peaks[i])}
	}
	return medians, nil
}

func median[N ~int64](samples []N) N {
	slices.Sort(samples)
	return (samples[(len(samples)-1)/2] + samples[len(samples)/2]) / 2
}

func (w *workshop) runOnce(c command) (cost, error) {
	output, err := os.Create(filepath.Join(w.scratch, "output"))
	if err != nil {
		return cost{}, err
	}
	defer output.Close()
	var stderr strings.Builder
	process := exec.Command(c.words[0], c.words[1:]...)
	process.Dir, process.Stdout, process.Stderr = w.scratch, output, &stderr
	if c.input != "" {
		input, err := os.Open(c.input)
		if err != nil {
			return cost{}, err
		}
		defer input.Close()
		process.Stdin = input
	}

	start := time.Now()
	if err := process.Run(); err != nil {
		return cost{}, fmt.Errorf("%w\n%s", err, &stderr)
	}
	spent := cost{time: time.Since(start), peakBytes: peakBytes(process.ProcessState)}
	if w.cpuTime {
		spent.time = process.ProcessState.UserTime() + process.ProcessState.SystemTime()
	}
	return spent, c.check(output.Name())
}
