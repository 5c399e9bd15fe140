package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
)

// The public programs, by their names in the folder "testing" of rdebath/Brainfuck.
var (
	headlineBrainfuck = []string{"Mandelbrot", "Counter", "Factor", "SelfInt", "Hanoi", "Long", "LostKng"}
	otherBrainfuck    = []string{"Collatz", "Life", "Prime8", "awib-0.4", "Golden"}
	wideBrainfuck     = []string{"PIdigits", "Prime", "Euler5", "Zozotez", "squaresums"}
)

// startUpRuns is how often a program runs that takes only milliseconds.
const startUpRuns = 101

func againstTritium(e engine, cellBits int, names []string) func(*workshop) error {
	return func(w *workshop) error {
		if w.tritium == "" || w.bfPrograms == "" {
			return skipped("it needs -tritium and -bf-programs")
		}
		bits := strconv.Itoa(cellBits)
		// Asking for the JIT by name makes a Tritium that was built without it fail.
		mode := map[engine]string{native: "-q", portable: "-r"}[e]
		raceOf := func(name, program, input string, answer check) race {
			return race{
				name: name,
				ours: command{words: w.ours(e, "--lang", "bf", "-o", "cell_bits="+bits, "-o", "eof=unchanged", program), input: input, check: answer},
				peer: command{words: []string{w.tritium, mode, "-b" + bits, program}, input: input, check: answer},
			}
		}

		emptyProgram, err := w.writeText("empty.b", "")
		if err != nil {
			return err
		}
		empty := raceOf("", emptyProgram, "", prints(""))
		starts, err := w.alternate(startUpRuns, empty.ours, empty.peer)
		if err != nil {
			return err
		}
		handicap := starts[0].time - starts[1].time
		fmt.Printf("Each ratio leaves out the %s by which esorun is slower on an empty program.\n\n", milliseconds(handicap))

		var races []race
		for _, name := range names {
			stem := filepath.Join(w.bfPrograms, name)
			input := stem + ".in"
			if _, err := os.Stat(input); err != nil {
				input = ""
			}
			races = append(races, raceOf(name, stem+".b", input, printsFile(stem+".out")))
		}
		return w.compareTimes("Tritium", handicap, races...)
	}
}

func nativeAgainstPortable(w *workshop) error {
	on := func(e engine) command {
		return command{words: w.ours(e, w.program("calls.bfj"), "output_mode=NUMBER"), check: prints("96\n")}
	}
	return w.compareTimes("portable", 0, race{name: "calls.bfj", ours: on(native), peer: on(portable)})
}

func againstJava(w *workshop) error {
	if w.brainFuckJ == "" {
		return skipped("it needs -brainfuckj")
	}
	program := w.program("calls-small.bfj")
	return w.compareTimes("Java", 0, race{
		name: "calls-small.bfj",
		ours: command{words: w.ours(native, program, "output_mode=NUMBER"), check: prints("32\n")},
		peer: command{
			words: []string{"java", "-cp", w.brainFuckJ, "edu.carole.BrainFuckJ", "path=" + program, "output_mode=NUMBER"},
			check: printsAmidBanner(">\n32<"),
		},
	})
}

func catThroughput(w *workshop) error {
	const megabyte = 1_000_000
	cat, err := w.writeText("cat.b", ",[.,]")
	if err != nil {
		return err
	}
	printHeader("Input", "Engine", "Time", "MB/s", "Peak memory")
	for _, megabytes := range []int{10, 100} {
		input, err := w.write("cat.in", func(out *bufio.Writer) {
			for i := range megabytes * megabyte {
				out.WriteByte(byte(1 + i%251)) // A zero would end the loop.
			}
		})
		if err != nil {
			return err
		}
		for _, e := range []engine{native, portable} {
			costs, err := w.alternate(w.runs, command{words: w.ours(e, cat), input: input, check: printsFile(input)})
			if err != nil {
				return err
			}
			spent := costs[0]
			printRow(fmt.Sprint(megabytes, " MB"), string(e), milliseconds(spent.time),
				fmt.Sprintf("%.0f", float64(megabytes)/spent.time.Seconds()), mebibytes(spent.peakBytes))
		}
	}
	return nil
}
