package main

import (
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/esorun/esorun/internal/ui/report"
)

// programInput returns standard input. Only a terminal is shown a program's prompts.
func programInput() io.Reader {
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return &keyboard{}
	}
	return os.Stdin
}

// keyboard is an [sdk.Prompter].
type keyboard struct{ prompted bool }

func (k *keyboard) Prompt(text string) {
	k.prompted = text != ""
	fmt.Fprint(os.Stderr, report.Escape(text))
}

func (k *keyboard) Read(buffer []byte) (int, error) {
	n, err := os.Stdin.Read(buffer)
	if err == io.EOF && k.prompted {
		fmt.Fprintln(os.Stderr) // Ctrl-D is not echoed, so the prompt's line is still open.
	}
	return n, err
}
