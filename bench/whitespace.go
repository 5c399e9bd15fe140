package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// countTo keeps the interpreter busy for some seconds, so that esorun's start is a small part of its time.
const countTo = "500000000\n"

// againstWhitespaceInC measures an outside plugin, the example of examples/plugins.
func againstWhitespaceInC(h *harness) error {
	if _, err := exec.LookPath(h.cc); err != nil {
		return skipped("no C compiler; -cc names one")
	}
	interpreter := h.binary("whitespace")
	if err := compile(h.cc, "-O2", "-o", interpreter, h.program("whitespace.c")); err != nil {
		return err
	}
	plugin, err := h.build("./examples/plugins/esorun-lang-whitespace")
	if err != nil {
		return err
	}
	config, err := h.writeText("whitespace.toml", fmt.Sprintf("[plugin.whitespace]\ncommand = [%q]\n", plugin))
	if err != nil {
		return err
	}
	count, err := h.writeText("count.in", countTo)
	if err != nil {
		return err
	}
	rowOf := func(program, input string) row {
		r := newRow(filepath.Base(program), h.ours(native, "--config", config, program), []string{interpreter, program})
		r.ours.input, r.peer.input = input, input
		return r
	}
	if err := h.compare(table{peer: "C"}, rowOf(h.program("count-stack.ws"), count), rowOf(h.program("count-heap.ws"), count)); err != nil || h.wsCompiled == "" {
		return err
	}

	names, err := programNames(h.wsCompiled, ".ws")
	if err != nil {
		return err
	}
	var rows []row
	for _, name := range names {
		input := filepath.Join(h.wsCompiled, name+".in")
		if _, err := os.Stat(input); err != nil {
			input = ""
		}
		rows = append(rows, rowOf(filepath.Join(h.wsCompiled, name+".ws"), input))
	}
	fmt.Println()
	return h.compare(table{peer: "C"}, rows...)
}
