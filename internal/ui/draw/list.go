package draw

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/ui/report"
)

const (
	screenColumns = 80

	// minRunForColumns is how many short entries in a row are drawn side by side.
	minRunForColumns = 17

	// maxShortEntry lets three fit a row, each with its indent, separator and star.
	maxShortEntry = screenColumns/3 - len("   =  *")
)

// list draws one slot on each line.
func list(slots []Slot, separator string, style report.Printer) string {
	labelWidth, _ := widths(slots)
	var text strings.Builder
	for _, s := range slots {
		text.WriteString(entry(s, separator, labelWidth, style) + "\n")
	}
	return text.String()
}

// table is list, but puts a long run of short entries in columns, so that it does not fill the screen.
func table(slots []Slot, style report.Printer) string {
	isLong := func(s Slot) bool { return utf8.RuneCountInString(s.Label+s.Value) > maxShortEntry }
	var text strings.Builder
	listed := 0
	for start := 0; start < len(slots); start++ {
		length := slices.IndexFunc(slots[start:], isLong)
		if length < 0 {
			length = len(slots) - start
		}
		if length >= minRunForColumns {
			text.WriteString(list(slots[listed:start], " = ", style) + columns(slots[start:start+length], style))
			listed = start + length
		}
		start += length
	}
	return text.String() + list(slots[listed:], " = ", style)
}

func columns(slots []Slot, style report.Printer) string {
	labelWidth, valueWidth := widths(slots)
	var text strings.Builder
	for row := range slices.Chunk(slots, max(screenColumns/(labelWidth+valueWidth+len("   = ")), 1)) {
		line := ""
		for _, s := range row {
			line += entry(s, " = ", labelWidth, style) + strings.Repeat(" ", valueWidth-markedWidth(s))
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}

func entry(s Slot, separator string, labelWidth int, style report.Printer) string {
	if s.HasChanged {
		s.Value = style.Highlight(s.Value + " *")
	}
	return fmt.Sprintf("  %*s%s%s", labelWidth, s.Label, separator, s.Value)
}

func widths(slots []Slot) (label, value int) {
	for _, s := range slots {
		label, value = max(label, utf8.RuneCountInString(s.Label)), max(value, markedWidth(s))
	}
	return label, value
}

func markedWidth(s Slot) int {
	if s.HasChanged {
		return utf8.RuneCountInString(s.Value) + len(" *")
	}
	return utf8.RuneCountInString(s.Value)
}
