package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// denseBytes is about the size of each dense source.
const denseBytes = 2 * megabyte

// denseSource is a program without comments that runs in next to no time. It starts from input or an argument,
// so that its result is not known beforehand, and prints 1.
type denseSource struct {
	name, extension  string
	head, unit, tail string // The unit is repeated, with its number in the place of each '#'.
}

// printOneInBrainfuck writes the digit 1 and a newline.
const printOneInBrainfuck = "[-]>[-]+++++++[<+++++++>-]<.[-]++++++++++."

var denseSources = []denseSource{
	{"JUSTIF arithmetic", "justif", "<.1,.1+2,.2=.1", ",.1*.2,.2/.1", ",!.1"},
	{"JUSTIF indirect cells", "justif", "<.1,.1+3,.2=1,.3=.1", ",..1*..3", ",!.2"},
	{"JUSTIF calls", "justif", "~1?<.1,.1+2,.2=.1", ",=2", ",!.1:.1*.2"},
	{"JUST stack", "just", "MAIN\n", "DUP\nMUL\n", "OUT\n"},
	{"JUST jumps", "just", "MAIN\nDEF x $\n", "JMP x l#\nINCV x\nLABEL l#\n", "PRINT x\n"},
	{"Brainfuck moves", "b", "", ",[->+<]>", printOneInBrainfuck},
	{"Brainfuck loops", "b", "", ",[.,]", printOneInBrainfuck},
	{"BrainFuckJ shifts and addresses", "bfj", ",", "(>%+)^", "!+(+((((+.@+((+(."},
	{"INTJ arithmetic", "intj", "+ 1 len read_all\n", "* dup\n", "print\n"},
}

func (s denseSource) write(out *bufio.Writer) {
	out.WriteString(s.head)
	for number, written := 0, 0; written < denseBytes; number++ {
		unit := strings.ReplaceAll(s.unit, "#", fmt.Sprint(number))
		out.WriteString(unit)
		written += len(unit)
	}
	out.WriteString(s.tail)
}

func compileCosts(h *harness) error {
	rows, err := h.denseRows()
	if err != nil {
		return err
	}
	costs, err := h.alternate(repetition{leastRuns: 11}, command{words: h.ours(native, "-l", "justif", "-e", "!1"), check: prints("1\n")})
	if err != nil {
		return err
	}
	bare := costs[0]
	fmt.Printf("The figures for each byte leave out what the smallest program takes: %s and %s.\n\n",
		milliseconds(bare.time), mebibytes(bare.peakBytes))
	return h.compare(table{earlier: true, memory: true, rates: []rate{
		{"ns for each byte", func(spent cost, bytes float64) float64 { return float64(spent.time-bare.time) / bytes }},
		{"Memory for each byte", func(spent cost, bytes float64) float64 { return float64(spent.peakBytes-bare.peakBytes) / bytes }},
	}}, rows...)
}

// denseRows has a row for each dense source, and one for LostKng, a game of 2 MB that is quit at once.
func (h *harness) denseRows() ([]row, error) {
	var rows []row
	add := func(name, path string, c command) error {
		info, err := os.Stat(path)
		if err != nil {
			return err
		}
		rows = append(rows, row{name: name, ours: c, bytes: info.Size()})
		return nil
	}
	for i, s := range denseSources {
		path, err := h.write(fmt.Sprintf("dense%d.%s", i, s.extension), s.write)
		if err != nil {
			return nil, err
		}
		words := h.ours(native, path)
		if s.extension == "just" {
			words = append(words, "1") // JUST has no input.
		}
		if err := add(s.name, path, command{words: words, check: prints("1\n")}); err != nil {
			return nil, err
		}
	}
	if h.bfPrograms == "" {
		return rows, nil
	}
	game := filepath.Join(h.bfPrograms, "LostKng")
	err := add("LostKng", game+".b", command{words: h.ours(native, game+".b"), input: game + ".in", check: printsFile(game + ".out")})
	return rows, err
}
