package report

import (
	"fmt"
	"strings"
)

// PrintFailure writes the heading for something that has failed.
func (p Printer) PrintFailure(label, name string) {
	fmt.Fprintln(p.Out, p.paint(red, label), p.paint(bold, Escape(name)))
}

// PrintDiff writes a unified diff.
func (p Printer) PrintDiff(unified string) {
	renditions := map[byte]string{'-': red, '+': green, '@': cyan}
	for line := range strings.Lines(unified) {
		shown := Escape(strings.TrimSuffix(line, "\n"))
		if rendition, ok := renditions[line[0]]; ok {
			shown = p.paint(rendition, shown)
		}
		fmt.Fprintln(p.Out, shown)
	}
}
