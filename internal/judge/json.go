package judge

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/esorun/esorun/internal/ui/report"
)

// jsonReport is one document. Its totals come first, so the tests wait in a spool.
type jsonReport struct {
	out   io.Writer
	tally Tally
	tests spool
}

// jsonTest is a result as it appears there.
type jsonTest struct {
	Program     string              `json:"program"`
	Status      Status              `json:"status"`
	ExitCode    int                 `json:"exit_code"`
	Case        string              `json:"case,omitempty"`
	Verdict     Verdict             `json:"verdict,omitempty"`
	Seconds     float64             `json:"seconds"`
	CPUSeconds  float64             `json:"cpu_seconds"`
	Steps       int64               `json:"steps"`
	MemoryBytes int64               `json:"memory_bytes"`
	Confinement []string            `json:"confinement"`
	Diagnostics []report.Diagnostic `json:"diagnostics"`
	Warnings    []report.Diagnostic `json:"warnings,omitempty"`
	Diff        string              `json:"diff,omitempty"`
	Stderr      string              `json:"stderr,omitempty"`
}

// NewJSONReport returns the report for a program to read.
func NewJSONReport(out io.Writer) Report {
	return &jsonReport{out: out, tests: spool{maxHeld: heldOutputBytes}}
}

func (j *jsonReport) Add(r Result) error {
	test := report.JSON(jsonTest{
		Program: r.Program, Status: r.Status, ExitCode: r.ExitCode, Case: r.Case, Verdict: r.Verdict,
		Seconds: seconds(r.Duration), CPUSeconds: seconds(r.Stats.CPUTime), Steps: r.Stats.Steps, MemoryBytes: r.Stats.PeakMemory,
		Confinement: append([]string{}, r.Confinement...), // never null
		Diagnostics: report.Flatten(r.Diagnostics, r.Program), Warnings: report.Flatten(r.Warnings, r.Program), Diff: r.Diff,
		Stderr: r.Stderr,
	})
	element := strings.ReplaceAll("\n"+strings.TrimSuffix(test, "\n"), "\n", "\n    ")
	if j.tally.Total() > 0 {
		element = "," + element
	}
	j.tally.Add(r)
	_, err := io.WriteString(&j.tests, element)
	return err
}

func (j *jsonReport) Finish() error {
	const head = "{\n  \"passed\": %d,\n  \"failed\": %d,\n  \"skipped\": %d,\n  \"tests\": ["
	return enclose(j.out, fmt.Sprintf(head, j.tally.Passed, j.tally.Failed, j.tally.Skipped), &j.tests, "\n  ]\n}\n")
}

func (j *jsonReport) Close() { j.tests.close() }

func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

// enclose writes a spooled text between two others.
func enclose(out io.Writer, before string, body *spool, after string) error {
	text, err := body.text()
	if err == nil {
		_, err = io.Copy(out, io.MultiReader(strings.NewReader(before), text, strings.NewReader(after)))
	}
	return err
}
