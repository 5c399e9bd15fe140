package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	stepsBeforeBack = 100_000_000
	largeBytes      = 20 * megabyte
)

var debuggedTwins = []string{"collatz.justif", "fib.justif", "sieve.justif", "machine.justif", "fib.just", "sort.just", "digits.just"}

// debuggedLanguages has, by extension, a language's name and the spellings of its instructions that print.
var debuggedLanguages = map[string]struct {
	name    string
	outputs []string
}{".justif": {"justif", []string{"!."}}, ".just": {"just", []string{"PRINT", "OUT"}}, ".bfj": {"bfj", []string{"."}}, ".b": {"bf", []string{"."}}}

func debuggerCosts(h *harness) error {
	for _, table := range []func(*harness) error{continueAgainstVM, backAgainstForward, openLargeBrainfuck} {
		if err := table(h); err != nil && !errors.As(err, new(skipped)) {
			return err
		}
		fmt.Println()
	}
	return nil
}

// continueAgainstVM has the REPL as its peer, since that runs a file in the VM without optimising it.
func continueAgainstVM(h *harness) error {
	programs := [][]string{{h.program("calls-small.bfj"), "output_mode=NUMBER"}}
	if h.bfPrograms != "" {
		programs = append(programs, []string{filepath.Join(h.bfPrograms, "Golden.b")})
	}
	for _, t := range tunedTwins {
		if !slices.Contains(debuggedTwins, strings.Fields(t.program)[0]) {
			continue
		}
		words, err := h.smallProgram(t)
		if err != nil {
			return err
		}
		programs = append(programs, words)
	}
	var rows []row
	for _, words := range programs {
		r, err := h.continueRow(words)
		if err != nil {
			return err
		}
		rows = append(rows, r)
	}
	return h.compare(table{peer: "Unoptimised VM"}, rows...)
}

// continueRow runs to a breakpoint on the last output of a program, and from there to the end.
func (h *harness) continueRow(words []string) (row, error) {
	text, err := os.ReadFile(words[0])
	if err != nil {
		return row{}, err
	}
	language, at := debuggedLanguages[filepath.Ext(words[0])], 0
	for _, spelling := range language.outputs {
		at = max(at, bytes.LastIndex(text, []byte(spelling)))
	}
	line, column := 1+bytes.Count(text[:at], []byte("\n")), at-bytes.LastIndexByte(text[:at], '\n')
	base := filepath.Base(words[0])
	commands, commandsErr := h.writeText(base+".commands", fmt.Sprintf("break %d:%d\ncontinue\ndelete\ncontinue\n", line, column))
	entry, entryErr := h.writeText(base+".entry", ":load "+strings.Join(words, " ")+"\n")

	var result []byte
	keepResult := func(output string) (err error) {
		result, err = os.ReadFile(output)
		return err
	}
	stopsAndAgrees := func(output string) error {
		all, err := os.ReadFile(output)
		answers := regexp.MustCompile(`(?m)^(` + regexp.QuoteMeta(words[0]) + `:| +\d* \| |deleted |the program finished).*$`)
		if printed := answers.ReplaceAll(all, nil); err == nil && !bytes.Equal(withoutSpace(printed), withoutSpace(result)) {
			return fmt.Errorf("the program printed %.100q, not %.100q", printed, result)
		}
		return errors.Join(err, printsAmidBanner(": breakpoint 1, before step")(output))
	}
	return row{
		name: "continue " + base,
		peer: command{words: h.ours(portable, "repl", "-l", language.name), input: entry, check: keepResult},
		ours: command{words: append([]string{h.esorun, "debug"}, words...), input: commands, check: stopsAndAgrees},
	}, errors.Join(commandsErr, entryErr)
}

func withoutSpace(text []byte) []byte { return bytes.Join(bytes.Fields(text), nil) }

// backAgainstForward times single commands, by the clock.
func backAgainstForward(h *harness) error {
	printHeader([]string{"Program", "100 million steps", "`back`", "Ratio", "`back` to the middle", "Ratio"})
	for _, program := range []string{"collatz.justif", "sieve.justif", "fib.just 44", "sort.just 4000000", "calls.bfj", "fib.intj"} {
		name, words := "back "+program, strings.Fields(program)
		if !h.rows.MatchString(name) {
			continue
		}
		words[0] = h.program(words[0])
		var samples [3][]cost
		for range h.runs {
			times, err := h.timeMoves(words, stepsBeforeBack, -1, -stepsBeforeBack/2)
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			for i, elapsed := range times {
				samples[i] = append(samples[i], cost{time: elapsed})
			}
		}
		forward, near, far := medianCost(samples[0]), medianCost(samples[1]), medianCost(samples[2])
		printRow(name, milliseconds(forward.time), milliseconds(near.time), timeRatio(near, forward).String(), milliseconds(far.time), timeRatio(far, forward).String())
	}
	return nil
}

// timeMoves debugs a program, and returns how long it takes to move by each number of steps in turn.
func (h *harness) timeMoves(words []string, distances ...int64) (times []time.Duration, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), h.runTime)
	defer cancel()
	process := interruptible(ctx, h.esorun, append([]string{"debug"}, words...)...)
	process.Dir, process.Stderr = h.scratch, os.Stderr
	commands, inErr := process.StdinPipe()
	answers, outErr := process.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	if err := process.Start(); err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, commands.Close(), process.Wait()) }()
	defer context.AfterFunc(ctx, func() { _ = answers.Close() })()

	lines, steps := bufio.NewScanner(answers), int64(0)
	if err := awaitStep(lines, steps+1); err != nil {
		return nil, err
	}
	for _, distance := range distances {
		move := fmt.Sprintln("step", distance)
		if distance < 0 {
			move = fmt.Sprintln("back", -distance)
		}
		steps += distance
		start := time.Now()
		if _, err := io.WriteString(commands, move); err != nil {
			return nil, err
		}
		if err := awaitStep(lines, steps+1); err != nil {
			return nil, err
		}
		times = append(times, time.Since(start))
	}
	return times, nil
}

// awaitStep reads up to the debugger's next stop, which has to be before a certain step.
func awaitStep(lines *bufio.Scanner, want int64) error {
	for lines.Scan() {
		_, step, isStop := strings.Cut(lines.Text(), "before step ")
		var number int64
		if _, err := fmt.Sscanf(step, "%d", &number); err == nil && number == want {
			return nil
		}
		if isStop || strings.HasPrefix(lines.Text(), "the program ") {
			return fmt.Errorf("it answered %q, and did not stop before step %d", lines.Text(), want)
		}
	}
	return errors.Join(io.ErrUnexpectedEOF, lines.Err())
}

// openLargeBrainfuck also sets a breakpoint at the end of each program, runs there and takes a step back.
func openLargeBrainfuck(h *harness) error {
	commands, err := h.writeText("large.commands", "break 2\ncontinue\nback\n")
	if err != nil {
		return err
	}
	var rows []row
	for i, unit := range []string{"+>+<", ",[->+<]>", "[]"} {
		name := fmt.Sprintf("open 20 MB of `%s`", unit)
		if !h.rows.MatchString(name) {
			continue
		}
		path, err := h.write(fmt.Sprint("large", i, ".b"), func(out *bufio.Writer) {
			for range largeBytes / len(unit) {
				out.WriteString(unit)
			}
			out.WriteString("\n+")
		})
		if err != nil {
			return err
		}
		stops := printsAmidBanner(":2:1: breakpoint 1, before step")
		rows = append(rows, row{name: name, ours: command{words: []string{h.esorun, "debug", path}, input: commands, check: stops}})
	}
	return h.compare(table{memory: true}, rows...)
}
