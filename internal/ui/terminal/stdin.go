package terminal

import (
	"fmt"
	"io"
	"os"

	"github.com/esorun/esorun/internal/ui/report"
)

// Stdin returns standard input for a plain run. Only a terminal is shown the program's prompts.
func Stdin() io.Reader {
	if isTerminal(os.Stdin) {
		return &promptingStdin{}
	}
	return os.Stdin
}

// promptingStdin is an [sdk.Prompter].
type promptingStdin struct{ prompted bool }

func (p *promptingStdin) Prompt(text string) {
	p.prompted = text != ""
	fmt.Fprint(os.Stderr, report.Escape(text))
}

func (p *promptingStdin) Read(buffer []byte) (int, error) {
	n, err := os.Stdin.Read(buffer)
	if err == io.EOF && p.prompted {
		fmt.Fprintln(os.Stderr) // Ctrl-D is not echoed, so the prompt's line is still open.
	}
	return n, err
}
