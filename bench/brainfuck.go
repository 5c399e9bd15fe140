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

// requirements are what a Brainfuck program must be run with, if not 8-bit cells and NAME.in.
type requirements struct {
	cellBits int
	input    string
}

// What is known of the programs in the folder "testing" of rdebath/Brainfuck.
var (
	testingRequirements = map[string]requirements{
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

// startUpFloor is the time below which a row tells more of starting than of running.
const startUpFloor = 200 * time.Millisecond

func againstTritiumJIT(h *harness) error {
	if h.tritium == "" || h.bfPrograms == "" && h.bfCompiled == "" {
		return skipped("it needs -tritium, and -bf-programs or -bf-compiled")
	}
	written, err := programNames(h.bfPrograms, ".b")
	if err != nil {
		return err
	}
	compiled, err := programNames(h.bfCompiled, ".b")
	if err != nil {
		return err
	}
	var rows []row
	for _, name := range written {
		if !slices.Contains(testingWithoutResult, name) {
			r := h.tritiumRow(native, h.bfPrograms, name, testingRequirements[name])
			r.floor = startUpFloor
			rows = append(rows, r)
		}
	}
	for _, name := range compiled {
		r := h.tritiumRow(native, h.bfCompiled, name, requirements{})
		r.name += ", compiled"
		rows = append(rows, r)
	}
	return h.compare(table{peer: "Tritium"}, rows...)
}

func againstTritiumInterpreter(h *harness) error {
	if h.tritium == "" || h.bfPrograms == "" {
		return skipped("it needs -tritium and -bf-programs")
	}
	var rows []row
	for _, name := range testingForInterpreters {
		rows = append(rows, h.tritiumRow(portable, h.bfPrograms, name, testingRequirements[name]))
	}
	return h.compare(table{peer: "Tritium", earlier: true}, rows...)
}

// programNames returns the names of a folder's files that have an extension, without it. No folder has none.
func programNames(folder, extension string) ([]string, error) {
	if folder == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), extension); ok {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s has no %s file", folder, extension)
	}
	return names, nil
}

func (h *harness) tritiumRow(e engine, folder, name string, n requirements) row {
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
	r := newRow(name,
		h.ours(e, "--lang", "bf", "-o", "cell_bits="+bits, "-o", "eof=unchanged", program),
		[]string{h.tritium, mode, "-b" + bits, program})
	r.ours.input, r.peer.input = input, input
	return r
}
