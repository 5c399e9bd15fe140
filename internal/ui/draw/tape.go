package draw

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/ui/report"
)

const (
	// tapeColumns leaves room for the headings on a screen of 80.
	tapeColumns = 72

	// minCellWidth keeps a tape of bytes from shifting as its values change.
	minCellWidth = 3
)

// tapeAtPointer draws the one row of cells that has the pointer.
func tapeAtPointer(slots []Slot, pointer int64, style report.Printer) string {
	width, count := tapeLayout(slots)
	return tapeRow(visibleSlots(slots, pointer, count), pointer, width, style)
}

func wholeTape(slots []Slot, pointer int64, style report.Printer) string {
	width, count := tapeLayout(slots)
	var text strings.Builder
	for row := range slices.Chunk(slots, count) {
		text.WriteString(tapeRow(row, pointer, width, style))
	}
	return text.String()
}

// tapeLayout returns the width of a cell, and how many fit a row.
func tapeLayout(slots []Slot) (width, count int) {
	width = minCellWidth
	for _, s := range slots {
		width = max(width, len(s.Label), utf8.RuneCountInString(s.Value))
	}
	return width, max(tapeColumns/(width+2), 1)
}

func tapeRow(slots []Slot, pointer int64, width int, style report.Printer) string {
	labels, values, caret := "  cell ", "  value", ""
	for _, s := range slots {
		labels += fmt.Sprintf(" %*s ", width, s.Label)
		if s.Index == pointer {
			caret = fmt.Sprintf("%*s\n", len(labels)-1, "^")
		}
		if value := fmt.Sprintf(" %*s", width, s.Value); s.HasChanged {
			values += style.Highlight(value + "*")
		} else {
			values += value + " "
		}
	}
	return strings.TrimRight(labels, " ") + "\n" + strings.TrimRight(values, " ") + "\n" + caret
}

// visibleSlots picks the slots to show. They start at cell 0 while nothing is lost by that, so the picture stands still.
func visibleSlots(slots []Slot, pointer int64, count int) []Slot {
	indexOf := func(index int64) int { return slices.IndexFunc(slots, func(s Slot) bool { return s.Index == index }) }
	current, origin := indexOf(pointer), indexOf(0)
	from := max(min(current-count/2, len(slots)-count), 0)
	isUsed := func(s Slot) bool { return s.Value != "0" || s.HasChanged }
	if origin >= 0 && origin <= current && current < origin+count && !slices.ContainsFunc(slots[min(from, origin):origin], isUsed) {
		from = origin
	}
	return slots[from:min(from+count, len(slots))]
}
