package judge

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/esorun/esorun/internal/ui/report"
)

// tableReport is a table of programs against verdicts, followed by each program's first failure.
type tableReport struct {
	out       io.Writer
	colour    bool
	tally     Tally // without the files that are no programs
	standings []standing
	skipped   strings.Builder // a line for each such file
}

// standing is a row of the table.
type standing struct {
	program      string
	counts       [len(verdicts)]int
	slowest      time.Duration // of processor time
	slowestCase  string        // empty if none has run
	firstFailure string
}

// NewTableReport returns the report of a [Contest] for a reader.
func NewTableReport(out io.Writer, colour bool) Report { return &tableReport{out: out, colour: colour} }

func (t *tableReport) Add(r Result) error {
	if r.IsNoProgram() {
		t.skipped.WriteString(skippedLine(r))
		return nil
	}
	t.tally.Add(r)
	if len(t.standings) == 0 || t.standings[len(t.standings)-1].program != r.Program {
		t.standings = append(t.standings, standing{program: r.Program})
	}
	s := &t.standings[len(t.standings)-1]
	if column := slices.Index(verdicts[:], r.Verdict); column >= 0 {
		s.counts[column]++
	}
	if r.Duration > 0 && r.Stats.CPUTime >= s.slowest {
		s.slowest, s.slowestCase = r.Stats.CPUTime, r.Case
	}
	if r.Status == Failed && s.firstFailure == "" {
		name := r.Program
		if r.Verdict != CompileError && r.Case != "" {
			name += " on " + r.Case
		}
		s.firstFailure = failureText(r, string(r.Verdict), name, t.colour)
	}
	return nil
}

func (t *tableReport) Finish() error {
	sections := []string{t.skipped.String(), t.table()}
	for _, s := range t.standings {
		sections = append(sections, s.firstFailure)
	}
	summary := t.tally.String()
	if t.tally.Skipped > 0 {
		summary += fmt.Sprintf(", %d skipped", t.tally.Skipped)
	}
	sections = slices.DeleteFunc(append(sections, summary+"\n"), func(section string) bool { return section == "" })
	_, err := io.WriteString(t.out, strings.Join(sections, "\n"))
	return err
}

func (*tableReport) Close() {}

// table aligns the programs to the left and the figures to the right. The slowest case follows its time.
func (t *tableReport) table() string {
	if len(t.standings) == 0 {
		return ""
	}
	heading := []string{"Program"}
	for _, verdict := range verdicts {
		heading = append(heading, string(verdict))
	}
	rows := [][]string{append(heading, "Slowest", "")}
	for _, s := range t.standings {
		rows = append(rows, s.cells())
	}
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], report.Width(cell))
		}
	}
	var text strings.Builder
	for _, row := range rows {
		last := len(row) - 1
		line := row[0] + strings.Repeat(" ", widths[0]-report.Width(row[0]))
		for i := 1; i < last; i++ {
			line += fmt.Sprintf("  %*s", widths[i], row[i])
		}
		text.WriteString(strings.TrimRight(line+"  "+row[last], " ") + "\n")
	}
	return text.String()
}

func (s standing) cells() []string {
	const none = "-"
	cells := []string{report.Escape(s.program)}
	for _, count := range s.counts {
		if count == 0 {
			cells = append(cells, none)
		} else {
			cells = append(cells, strconv.Itoa(count))
		}
	}
	if s.slowestCase == "" {
		return append(cells, none, "")
	}
	return append(cells, fmt.Sprintf("%.3f s", s.slowest.Seconds()), report.Escape(s.slowestCase))
}
