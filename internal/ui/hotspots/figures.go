package hotspots

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// topLevel names the code that belongs to no routine. Pprof would drop a name in brackets.
const topLevel = "top level"

func (l *listing) share(count int64) float64 { return float64(count) / float64(l.total) }

func (l *listing) percentage(count int64) string {
	if l.share(count) < 0.0005 {
		return "<0.1%"
	}
	return fmt.Sprintf("%.1f%%", 100*l.share(count))
}

// figures returns a share and its count, in columns of a fixed width. They are blank for what has not run.
func (l *listing) figures(count int64) string {
	percentage, number := "", ""
	if count > 0 {
		percentage, number = l.percentage(count), grouped(l.rounded(count))
	}
	return fmt.Sprintf("%6s  %*s", percentage, len(grouped(l.rounded(l.total))), number)
}

// rounded leaves an estimate three significant digits.
func (l *listing) rounded(count int64) int64 {
	unit := int64(1)
	for l.isSampled && count/unit >= 1000 {
		unit *= 10
	}
	return int64(math.Round(float64(count)/float64(unit))) * unit
}

func (l *listing) bar(count int64) string {
	length := math.Round(barLength * float64(count) / float64(l.hottest))
	return fmt.Sprintf("%-*s", barLength, strings.Repeat("#", int(length)))
}

// grouped writes a count with commas between the thousands.
func grouped(count int64) string {
	digits := strconv.FormatInt(count, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func plural(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return grouped(count) + " " + noun
}

// shorten cuts a name or an instruction, which may have any length.
func shorten(text string) string {
	if short := fmt.Sprintf("%.*s", pieceLength, text); short != text {
		return short + "..."
	}
	return text
}
