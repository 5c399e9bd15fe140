package main

import (
	"bufio"
	"fmt"
	"strings"
)

// shape is a kind of large program. Each prints its size, so all of it has to run or be understood.
type shape struct {
	name, extension string
	size            int
	write           func(out *bufio.Writer, size int)
}

var shapes = []shape{
	{name: "JUSTIF instructions in a row", extension: "justif", size: 900_000, write: func(out *bufio.Writer, size int) {
		out.WriteString("<.1, .1+1") // Input, so that the sum is not known beforehand.
		for range size / 2 {
			out.WriteString(", .1+2, .2+.1")
		}
		out.WriteString(", !.1")
	}},
	{name: "JUSTIF indexes in an IF chain", extension: "justif", size: 90_000, write: func(out *bufio.Writer, size int) {
		for i := 1; i <= size; i++ {
			fmt.Fprintf(out, "~%d? .1+1, =%d :\n", i, i+1)
		}
		out.WriteString("!.1")
	}},
	{name: "OPP macros", extension: "opp.justif", size: 90_000, write: func(out *bufio.Writer, size int) {
		for i := range size {
			fmt.Fprintf(out, "##:STEP%06d .1+1,\n", i)
		}
		for i := range size {
			fmt.Fprintf(out, "STEP%06d\n", i)
		}
		out.WriteString("!.1")
	}},
	{name: "JUST labels and variables", extension: "just", size: 90_000, write: func(out *bufio.Writer, size int) {
		out.WriteString("MAIN\nDEF count\n")
		for i := range size {
			fmt.Fprintf(out, "LABEL l%d\nDEF v%d 1\nINCV count\nJMP v%d l%d\n", i, i, i, i+1)
		}
		fmt.Fprintf(out, "LABEL l%d\nPRINT count\n", size)
	}},
	{name: "Brainfuck loops, nested", extension: "b", size: 90_000, write: func(out *bufio.Writer, size int) {
		out.WriteString(",+" + strings.Repeat("[>,+", size))
		for _, character := range fmt.Sprintln(size) {
			out.WriteString("[-]" + strings.Repeat("+", int(character)) + ".")
		}
		out.WriteString(strings.Repeat("<-]", size))
	}},
	{name: "INTJ arrays, nested", extension: "intj", size: 90_000, write: func(out *bufio.Writer, size int) {
		out.WriteString("print / len to_json " + strings.Repeat("[", size) + strings.Repeat("]", size) + " 2")
	}},
	{name: "JSON records", extension: "intj", size: 270_000, write: countRecords},
}

func growth(h *harness) error {
	var rows []row
	for i, s := range shapes {
		var commands []command
		for _, size := range []int{s.size, s.size / 10} {
			path, err := h.write(fmt.Sprintf("shape%d-%d.%s", i, size, s.extension), func(out *bufio.Writer) { s.write(out, size) })
			if err != nil {
				return err
			}
			commands = append(commands, command{words: []string{h.esorun, path}, check: prints(fmt.Sprintln(size))})
		}
		rows = append(rows, row{name: fmt.Sprint(s.size, " ", s.name), ours: commands[0], peer: commands[1]})
	}
	return h.compare(table{peer: "A tenth", earlier: true, memory: true}, rows...)
}
