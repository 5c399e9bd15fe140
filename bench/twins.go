package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// twin is a program of ours, with its arguments, and the arguments that make its folder's twins.c do the same.
// They keep the C busy for 0.7 to 1 s. Interpreters run it with smallSize in the place of the number size.
type twin struct {
	program, twinArgs string
	size, smallSize   string
}

var tunedTwins = []twin{
	{"collatz.justif", "collatz64 3500000", "3500000", "100000"},
	{"fib.justif", "fib 44", "44", "36"},
	{"sieve.justif", "sieve 1000000 250", "250", "15"},
	{"sort.justif", "sort64 100000", "100000", "15000"},
	{"cipher.justif", "cipher 25000000", "25000000", "400000"},
	{"machine.justif", "machine64 300000000", "300000000", "5000000"},
	{"matrix.justif", "matrix 300 60", "60", "1"},
	{"distance.justif", "distance 150000", "150000", "2000"},
	{"fib.just 44", "fib 44", "44", "34"},
	{"collatz.just 50 100000", "collatz32 100000 50", "50", "2"},
	{"sort.just 4000000", "sort32 4000000", "4000000", "150000"},
	{"digits.just 70000000", "digits 70000000", "70000000", "1500000"},
	{"machine.just 300000000", "machine32 300000000", "300000000", "4000000"},
	{"queens.just 9 12", "queens 12 9", "9", "1"},
	{"hofstadter.just 240", "hofstadter 240", "240", "130"},
}

// heldOutFolder has the programs that nobody may tune the engine on.
const heldOutFolder = "held-out"

var heldOutTwins = []twin{
	{program: "words.justif", twinArgs: "words 9000000"},
	{program: "maze.justif", twinArgs: "maze 500 400"},
	{program: "pancakes.just 4 10", twinArgs: "pancakes 10 4"},
	{program: "factorial.just 400000 80", twinArgs: "factorial 80 400000"},
}

// newRow is a row without input in which both sides must print the same.
func newRow(name string, ours, peer []string) row {
	same := agreement()
	return row{name: name, ours: command{words: ours, check: same}, peer: command{words: peer, check: same}}
}

func againstC(folder string, twins []twin) func(*harness) error {
	return func(h *harness) error {
		binary, err := h.buildTwins(folder)
		if err != nil {
			return err
		}
		var rows []row
		for _, t := range twins {
			words := strings.Fields(t.program)
			words[0] = h.program(filepath.Join(folder, words[0]))
			rows = append(rows, newRow(t.program, h.ours(native, words...), append([]string{binary}, strings.Fields(t.twinArgs)...)))
		}
		return h.compare(table{peer: "C"}, rows...)
	}
}

func portableAgainstC(h *harness) error {
	binary, err := h.buildTwins(".")
	if err != nil {
		return err
	}
	var rows []row
	for _, t := range tunedTwins {
		words, err := h.smallProgram(t)
		if err != nil {
			return err
		}
		rows = append(rows, newRow(t.smallName(), h.ours(portable, words...), append([]string{binary}, t.shrink(t.twinArgs)...)))
	}
	return h.compare(table{peer: "C", earlier: true}, rows...)
}

func againstJustif(h *harness) error {
	if h.justif == "" {
		return skipped("it needs -justif")
	}
	var rows []row
	for _, t := range tunedTwins {
		// The others need what that interpreter lacks, such as indirect cells.
		if t.program != "collatz.justif" && t.program != "fib.justif" {
			continue
		}
		words, err := h.smallProgram(t)
		if err != nil {
			return err
		}
		rows = append(rows, newRow(t.smallName(), h.ours(portable, words...), append([]string{h.justif}, words...)))
	}
	return h.compare(table{peer: "justif"}, rows...)
}

func (t twin) smallName() string { return strings.Fields(t.program)[0] + " at " + t.smallSize }

// shrink returns the words of a command line, with the small size.
func (t twin) shrink(line string) []string {
	words := strings.Fields(line)
	if i := slices.Index(words, t.size); i >= 0 {
		words[i] = t.smallSize
	}
	return words
}

// smallProgram returns the file and the arguments that run a program at its small size.
func (h *harness) smallProgram(t twin) ([]string, error) {
	words := t.shrink(t.program)
	if len(words) > 1 {
		words[0] = h.program(words[0])
		return words, nil
	}
	// JUSTIF has no arguments, so the size is in the text.
	text, err := os.ReadFile(h.program(t.program))
	if err != nil {
		return nil, err
	}
	before, after, found := strings.Cut(string(text), "="+t.size+",")
	if !found {
		return nil, fmt.Errorf("%s does not have the size %s", t.program, t.size)
	}
	path, err := h.writeText(t.program, before+"="+t.smallSize+","+after)
	return []string{path}, err
}
