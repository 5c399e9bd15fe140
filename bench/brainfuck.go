package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// needs is what a Brainfuck program must be run with, if not 8-bit cells and NAME.in.
type needs struct {
	cellBits int
	input    string
}

// What is known of the programs in the folder "testing" of rdebath/Brainfuck.
var (
	testingNeeds = map[string]needs{
		"Euler1":        {cellBits: 32},
		"Euler1-orig":   {cellBits: 32},
		"Euler5":        {cellBits: 32},
		"Euler5-orig":   {cellBits: 32},
		"PIdigits":      {cellBits: 32},
		"PIdigits-as":   {input: "PIdigits2.in"},
		"PIdigits-cp":   {input: "PIdigits2.in"},
		"PIdigits-orig": {cellBits: 32},
		"Prime":         {cellBits: 32},
		"Prime-multi":   {cellBits: 16, input: "Prime.in"},
		"Prime-orig":    {cellBits: 16, input: "Prime.in"},
		"Prime2":        {cellBits: 32},
		"Zozotez":       {cellBits: 32},
		"squaresums":    {cellBits: 32},
	}
	// These run for ages, run off the tape or have an unmatched bracket, all on purpose.
	testingWithoutResult = []string{
		"BusyBeaverOverflow", "al-count-2", "cristofd-leftmargin", "cristofd-rightmargin", "cristofd-open", "cristofd-close",
	}
	// These are short enough for interpreters.
	testingForInterpreters = []string{"Mandelbrot", "Counter", "Factor", "SelfInt", "Hanoi", "Long", "LostKng"}
)

// startUpFloor is the time below which a race tells more of starting than of running.
const startUpFloor = 200 * time.Millisecond

func againstTritiumJIT(w *workshop) error {
	if w.tritium == "" || w.bfPrograms == "" && w.bfCompiled == "" {
		return skipped("it needs -tritium, and -bf-programs or -bf-compiled")
	}
	written, err := brainfuckNames(w.bfPrograms)
	if err != nil {
		return err
	}
	compiled, err := brainfuckNames(w.bfCompiled)
	if err != nil {
		return err
	}
	var races []race
	for _, name := range written {
		if !slices.Contains(testingWithoutResult, name) {
			r := w.tritiumRace(native, w.bfPrograms, name, testingNeeds[name])
			r.floor = startUpFloor
			races = append(races, r)
		}
	}
	for _, name := range compiled {
		r := w.tritiumRace(native, w.bfCompiled, name, needs{})
		r.name += ", compiled"
		races = append(races, r)
	}
	return w.compare(table{peer: "Tritium"}, races...)
}

func againstTritiumInterpreter(w *workshop) error {
	if w.tritium == "" || w.bfPrograms == "" {
		return skipped("it needs -tritium and -bf-programs")
	}
	var races []race
	for _, name := range testingForInterpreters {
		races = append(races, w.tritiumRace(portable, w.bfPrograms, name, testingNeeds[name]))
	}
	return w.compare(table{peer: "Tritium", earlier: true}, races...)
}

// brainfuckNames returns the NAME of each NAME.b in a folder, if one is given.
func brainfuckNames(folder string) ([]string, error) {
	if folder == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), ".b"); ok {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s has no .b file", folder)
	}
	return names, nil
}

func (w *workshop) tritiumRace(e engine, folder, name string, n needs) race {
	program, input := filepath.Join(folder, name+".b"), filepath.Join(folder, cmp.Or(n.input, name+".in"))
	if _, err := os.Stat(input); err != nil && n.input == "" {
		input = ""
	}
	bits := strconv.Itoa(cmp.Or(n.cellBits, 8))
	if bits != "8" {
		name += ", " + bits + " bits"
	}
	// Asking for the JIT by name makes a Tritium that was built without it fail.
	mode := map[engine]string{native: "-q", portable: "-r"}[e]
	r := raceOf(name,
		w.ours(e, "--lang", "bf", "-o", "cell_bits="+bits, "-o", "eof=unchanged", program),
		[]string{w.tritium, mode, "-b" + bits, program})
	r.ours.input, r.peer.input = input, input
	return r
}
