package judge

import (
	"fmt"
	"strings"

	"github.com/esorun/esorun/host"
	"github.com/esorun/esorun/internal/ui/report"
)

// Tally counts results.
type Tally struct {
	Passed  int `json:"passed"`
	Failed  int `json:"failed"`
	Skipped int `json:"skipped"`
}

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

func (t Tally) String() string { return fmt.Sprintf("%d passed, %d failed", t.Passed, t.Failed) }

// Text returns what a reader is told of a result, which for a pass is nothing.
func (r Result) Text(colour bool) string {
	var text strings.Builder
	switch r.Status {
	case Skipped:
		fmt.Fprintf(&text, "skipped %s: %v\n", report.Escape(r.Program), ErrNoLanguage)
	case Updated:
		fmt.Fprintf(&text, "updated %s\n", report.Escape(r.outputFile()))
	case Failed:
		printer := report.Printer{Out: &text, Colour: colour}
		printer.PrintFailure("FAIL", r.Program)
		printer.Print(r.Diagnostics)
		printer.PrintDiff(r.Diff)
		text.WriteString("\n")
	}
	return text.String()
}

// JSON returns the report for a program to read.
func JSON(results []Result) string {
	type test struct {
		Program     string              `json:"program"`
		Status      Status              `json:"status"`
		ExitCode    int                 `json:"exit_code"`
		Seconds     float64             `json:"seconds"`
		Steps       int64               `json:"steps"`
		MemoryBytes int64               `json:"memory_bytes"`
		Diagnostics []report.Diagnostic `json:"diagnostics"`
		Warnings    []report.Diagnostic `json:"warnings,omitempty"`
		Diff        string              `json:"diff,omitempty"`
	}
	var document struct {
		Tally
		Tests []test `json:"tests"`
	}
	for _, r := range results {
		document.Add(r)
		document.Tests = append(document.Tests, test{
			Program: r.Program, Status: r.Status, ExitCode: host.ExitCode(r.Err),
			Seconds: float64(r.Duration.Microseconds()) / 1e6, Steps: r.Stats.Steps, MemoryBytes: r.Stats.PeakMemory,
			Diagnostics: report.Flatten(r.Diagnostics, r.Program), Warnings: report.Flatten(r.Warnings, r.Program), Diff: r.Diff,
		})
	}
	return report.JSON(document)
}
