package report

import (
	"fmt"
	"strings"
)

// PrintFailure writes the heading for something that has failed.
func (p Printer) PrintFailure(label, name string) {
	fmt.Fprintln(p.Out, p.colourise(red, label), p.colourise(bold, Escape(name)))
}

// PrintDiff writes a unified diff.
func (p Printer) PrintDiff(unified string) {
	styles := map[byte]string{'-': red, '+': green, '@': cyan}
	for line := range strings.Lines(unified) {
		shown := Escape(strings.TrimSuffix(line, "\n"))
		if style, ok := styles[line[0]]; ok {
			shown = p.colourise(style, shown)
		}
		fmt.Fprintln(p.Out, shown)
	}
}
