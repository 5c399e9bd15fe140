package judge

import (
	"fmt"
	"io"
	"strings"

	"github.com/esorun/esorun/internal/ui/report"
)

// Report tells a reader or a program of results, which it is given in order. It must be closed.
type Report interface {
	Add(Result) error
	Finish() error // writes what had to wait for the last result
	Close()
}

// Tally counts results.
type Tally struct{ Passed, Failed, Skipped int }

// Add counts one more.
func (t *Tally) Add(result Result) {
	switch result.Status {
	case Failed:
		t.Failed++
	case Skipped:
		t.Skipped++
	default:
		t.Passed++
	}
}

// Total returns the number of results.
func (t Tally) Total() int { return t.Passed + t.Failed + t.Skipped }

func (t Tally) String() string { return fmt.Sprintf("%d passed, %d failed", t.Passed, t.Failed) }

// listReport tells of each test that has not simply passed, as it comes.
type listReport struct {
	out    io.Writer
	colour bool
	tally  Tally
}

// NewListReport returns the report of a [Runner] for a reader.
func NewListReport(out io.Writer, colour bool) Report { return &listReport{out: out, colour: colour} }

func (l *listReport) Add(r Result) (err error) {
	l.tally.Add(r)
	switch r.Status {
	case Skipped:
		_, err = io.WriteString(l.out, skippedLine(r))
	case Updated:
		_, err = fmt.Fprintf(l.out, "updated %s\n", report.Escape(r.outputFile()))
	case Failed:
		_, err = io.WriteString(l.out, failureText(r, "FAIL", r.Program, l.colour)+"\n")
	}
	return err
}

func (l *listReport) Finish() error {
	_, err := fmt.Fprintln(l.out, l.tally)
	return err
}

func (*listReport) Close() {}

func skippedLine(r Result) string {
	return fmt.Sprintf("skipped %s: %v\n", report.Escape(r.Program), ErrNoLanguage)
}

// failureText explains a failure under a heading.
func failureText(r Result, label, name string, colour bool) string {
	var text strings.Builder
	printer := report.Printer{Out: &text, Colour: colour}
	printer.PrintFailure(label, name)
	printer.Print(r.Diagnostics)
	printer.PrintDiff(r.Diff)
	text.WriteString(quoteStderr(r.Stderr))
	return text.String()
}
