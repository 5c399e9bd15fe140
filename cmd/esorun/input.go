package main

import (
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/esorun/esorun/internal/report"
)

// programInput returns standard input. Only a terminal is shown a program's prompts.
func programInput() io.Reader {
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return keyboard{os.Stdin}
	}
	return os.Stdin
}

// keyboard is an [sdk.Prompter].
type keyboard struct{ io.Reader }

func (keyboard) Prompt(text string) { fmt.Fprint(os.Stderr, report.Escape(text)) }
