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

func tape(slots []Slot, pointer int64, style report.Printer) string {
	width := minCellWidth
	for _, s := range slots {
		width = max(width, len(s.Label), utf8.RuneCountInString(s.Value))
	}
	labels, values, caret := "  cell ", "  value", ""
	for _, s := range visibleSlots(slots, pointer, max(tapeColumns/(width+2), 1)) {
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
