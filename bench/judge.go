package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const judgedPrograms, judgedCases = 30, 20

// echoes copy their input, each in another language.
var echoes = []struct{ extension, text string }{
	{"b", ",[.,]"},
	{"justif", "<.0, +.0=0? 0 : >.0, =1"},
	{"intj", "print readline"},
}

// againstSeparateRuns compares one contest with a run of esorun for each program and case, one after another.
func againstSeparateRuns(h *harness) error {
	programs, inputs, err := h.writeContest()
	if err != nil {
		return err
	}
	var separate []command
	for _, program := range programs {
		for _, input := range inputs {
			separate = append(separate, command{words: []string{h.esorun, program}, input: input, check: printsFile(input)})
		}
	}
	contest := func(flags ...string) command {
		return command{
			words: append([]string{h.esorun, "test", "--cases", "data", "uploads"}, flags...),
			check: printsAmidBanner(fmt.Sprintf("\n%d passed, 0 failed\n", len(separate))),
		}
	}
	rows := []string{"-j 1", "-j 1 --sandbox", "one job for each processor"}
	contests := []command{contest("-j", "1"), contest("-j", "1", "--sandbox"), contest()}

	// The contests run between the separate runs, so that a change in the machine's load affects both alike.
	var peer cost
	samples := make([][]cost, len(contests))
	for i, run := range separate {
		spent, err := h.runOnce(run)
		peer.time += spent.time
		for j := 0; j < len(contests) && err == nil && i*h.runs%len(separate) < h.runs; j++ {
			spent, err = h.runOnce(contests[j])
			samples[j] = append(samples[j], spent)
		}
		if err != nil {
			return err
		}
	}
	printHeader([]string{"Judge", "esorun", "Separate runs", "Ratio"})
	for j, name := range rows {
		ours := medianCost(samples[j])
		printRow(name, milliseconds(ours.time), peer.time.Round(time.Millisecond).String(), timeRatio(ours, peer).String())
	}
	return nil
}

// writeContest makes the folders uploads and data.
func (h *harness) writeContest() (programs, inputs []string, err error) {
	err = errors.Join(os.Mkdir(filepath.Join(h.scratch, "uploads"), 0o777), os.Mkdir(filepath.Join(h.scratch, "data"), 0o777))
	write := func(name, text string) string {
		path, writeErr := h.writeText(name, text)
		err = errors.Join(err, writeErr)
		return path
	}
	for i := range judgedPrograms {
		echo := echoes[i%len(echoes)]
		programs = append(programs, write(fmt.Sprintf("uploads/%d.%s", i, echo.extension), echo.text))
	}
	for i := range judgedCases {
		line := strings.Repeat("case ", i+1) + "\n"
		write(fmt.Sprintf("data/%d.ans", i), line)
		inputs = append(inputs, write(fmt.Sprintf("data/%d.in", i), line))
	}
	return programs, inputs, err
}
