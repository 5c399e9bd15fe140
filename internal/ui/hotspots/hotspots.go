// Package hotspots shows a profile: to a reader as the hottest lines of the source, and to other tools in the
// format of pprof. Whatever came from a plugin or a file is escaped for a terminal.
package hotspots

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/esorun/esorun/internal/debug/profile"
	"github.com/esorun/esorun/internal/ui/report"
)

const (
	// The hottest rows are listed until they have this share of the run, or are this many.
	listedShare = 0.99
	maxRows     = 30

	// A row with this share is highlighted, and its hottest instructions are marked.
	hotShare = 0.05

	maxRoutines = 10
	maxHidden   = 5 // for each row
	barLength   = 8
)

// listing is the text about one profile.
type listing struct {
	strings.Builder
	printer   report.Printer
	total     int64
	isSampled bool
	hottest   int64 // the count that fills a bar
}

// Listing returns the hottest lines beside their counts, and then the hottest routines.
func Listing(p *profile.Profile, colour bool) string {
	l := &listing{printer: report.Printer{Colour: colour}, total: p.Instructions()}
	l.isSampled = p.Exact < l.total
	l.line("profile: " + strings.Join(heading(p), "\n"))
	if l.total == 0 {
		return l.String()
	}
	spots := spotsByFile(p)
	l.rows(withNeighbours(p, spots, l.hottestRows(p, spots)), p)
	l.routines(slices.Concat(spots...))
	return l.String()
}

// heading says what the figures are.
func heading(p *profile.Profile) []string {
	total := p.Instructions()
	lines := []string{plural(total, "instruction") + " ran, without optimisation. These are counts, not times."}
	if p.Exact < total {
		lines = append(lines, "After the first "+grouped(p.Exact)+" they were sampled, so each line's count is an estimate.")
	}
	return lines
}

// rowKey tells one row from all others.
type rowKey struct{ file, start int }

func (r row) key() rowKey { return rowKey{r.file, r.start} }

func (l *listing) hottestRows(p *profile.Profile, spots [][]spot) map[rowKey]bool {
	var rows []row
	for file, source := range p.Files {
		for r := range rowsOf(file, source.Text, spots[file]) {
			if r.count > 0 {
				rows = append(rows, r)
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(b.count, a.count) })
	chosen, sum := map[rowKey]bool{}, int64(0)
	for _, r := range rows[:min(len(rows), maxRows)] {
		if l.share(sum) >= listedShare {
			break
		}
		chosen[r.key()], sum = true, sum+r.count
	}
	return chosen
}

// withNeighbours returns the chosen rows in the order of the source, each with the row before it and the row after.
func withNeighbours(p *profile.Profile, spots [][]spot, chosen map[rowKey]bool) (rows []row) {
	for file, source := range p.Files {
		var before row
		for r := range rowsOf(file, source.Text, spots[file]) {
			isFirst := r.start == 0
			if !isFirst && chosen[r.key()] && (len(rows) == 0 || rows[len(rows)-1].key() != before.key()) {
				rows = append(rows, before)
			}
			if chosen[r.key()] || !isFirst && chosen[before.key()] && r.start < len(source.Text) {
				rows = append(rows, r)
			}
			before = r
		}
	}
	return rows
}

func (l *listing) rows(rows []row, p *profile.Profile) {
	labelWidth, rest := 0, l.total
	for _, r := range rows {
		labelWidth, l.hottest, rest = max(labelWidth, len(r.label())), max(l.hottest, r.count), rest-r.count
	}
	margin := strings.Repeat(" ", len(l.figures(0))+barLength+2+labelWidth)
	for i, r := range rows {
		if i == 0 || rows[i-1].file != r.file {
			fmt.Fprintf(l, "\n%s\n", report.Escape(p.Files[r.file].Name))
		} else if before := rows[i-1]; before.start+len(before.text)+1 < r.start || before.line+1 < r.line {
			l.line(margin + " :")
		}
		figures := l.figures(r.count) + " " + l.bar(r.count)
		isHot := l.share(r.count) >= hotShare
		if isHot {
			figures = l.printer.Highlight(figures)
		}
		l.line(fmt.Sprintf("%s %*s | %s", figures, labelWidth, r.label(), report.Escape(r.text)))
		if marks := r.marks(); isHot && marks != "" {
			l.line(margin + " | " + l.printer.Highlight(marks))
		}
		for _, hidden := range r.hidden() {
			l.line(fmt.Sprintf("%s | %*s= %s (%s)", margin, r.indentOf(hidden), "", report.Escape(shorten(hidden.Hidden)), l.percentage(hidden.count)))
		}
	}
	if rest > 0 {
		l.line(l.figures(rest) + " on other lines")
	}
}

func (r row) label() string {
	if r.column == 0 {
		return strconv.Itoa(r.line)
	}
	return fmt.Sprintf("%d:%d", r.line, r.column)
}

// indentOf returns the column of the terminal at which a spot is drawn.
func (r row) indentOf(s spot) int {
	return report.Width(report.Escape(r.text[:min(s.Offset-r.start, len(r.text))]))
}

// marks returns a caret beneath each instruction that has run at least a quarter as often as the row's hottest.
// If most have, there is nothing to point out.
func (r row) marks() string {
	var most int64
	for _, s := range r.spots {
		most = max(most, s.count)
	}
	hot := slices.DeleteFunc(slices.Clone(r.spots), func(s spot) bool { return s.count < (most+3)/4 })
	if len(hot) == 0 || 2*len(hot) > len(r.spots) || r.spots[0].Offset == r.spots[len(r.spots)-1].Offset {
		return ""
	}
	marks := ""
	for _, s := range slices.CompactFunc(hot, func(a, b spot) bool { return a.Offset == b.Offset }) {
		marks += strings.Repeat(" ", max(r.indentOf(s)-len(marks), 0)) + "^"
	}
	return marks
}

// hidden returns the hottest instructions of a row that its text does not show, from left to right.
func (r row) hidden() []spot {
	hidden := slices.DeleteFunc(slices.Clone(r.spots), func(s spot) bool { return s.Hidden == "" })
	slices.SortStableFunc(hidden, func(a, b spot) int { return cmp.Compare(b.count, a.count) })
	hidden = hidden[:min(len(hidden), maxHidden)]
	slices.SortStableFunc(hidden, func(a, b spot) int { return cmp.Compare(a.Offset, b.Offset) })
	return hidden
}

// routines lists the instructions of each routine itself, without those of its callees.
func (l *listing) routines(spots []spot) {
	counts := map[string]int64{}
	for _, s := range spots {
		counts[cmp.Or(s.Routine, topLevel)] += s.count
	}
	if len(counts) < 2 {
		return
	}
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) })
	l.hottest = counts[names[0]]
	l.WriteString("\nroutines, without what they call\n")
	for _, name := range names[:min(len(names), maxRoutines)] {
		l.line(fmt.Sprintf("%s %s %s", l.figures(counts[name]), l.bar(counts[name]), report.Escape(shorten(name))))
	}
}

func (l *listing) line(text string) { l.WriteString(strings.TrimRight(text, " ") + "\n") }
