package judge

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/esorun/esorun/internal/ui/report"
)

// junitReport is JUnit XML, with a test suite for each program. An element begins with its totals, so its
// children wait in a spool.
type junitReport struct {
	out        io.Writer
	all, suite *junitElement // suite is nil between programs
}

// junitElement is a testsuites or a testsuite that is still open.
type junitElement struct {
	name                             string
	tests, failures, errors, skipped int
	time                             time.Duration
	children                         spool
}

type junitCase struct {
	XMLName   xml.Name     `xml:"testcase"`
	Name      string       `xml:"name,attr"`
	ClassName string       `xml:"classname,attr"`
	Time      string       `xml:"time,attr"`
	Failure   *junitReason `xml:"failure"`
	Error     *junitReason `xml:"error"`
	Skipped   *junitReason `xml:"skipped"`
}

type junitReason struct {
	Type    Verdict `xml:"type,attr,omitempty"`
	Message string  `xml:"message,attr"`
	Text    string  `xml:",chardata"`
}

// NewJUnitReport returns the report for a CI service.
func NewJUnitReport(out io.Writer) Report {
	return &junitReport{out: out, all: newJUnitElement("esorun test")}
}

func newJUnitElement(name string) *junitElement {
	return &junitElement{name: name, children: spool{maxHeld: heldOutputBytes}}
}

func (j *junitReport) Add(r Result) error {
	if j.suite != nil && j.suite.name != r.Program {
		if err := j.endSuite(); err != nil {
			return err
		}
	}
	if j.suite == nil {
		j.suite = newJUnitElement(r.Program)
	}
	c := newJUnitCase(r)
	j.all.count(c, r.Duration)
	j.suite.count(c, r.Duration)
	encoded, err := xml.MarshalIndent(c, "    ", "  ") // It replaces any character that XML does not allow.
	if err == nil {
		_, err = j.suite.children.Write(append(encoded, '\n'))
	}
	return err
}

func newJUnitCase(r Result) junitCase {
	c := junitCase{Name: report.Escape(cmp.Or(r.Case, r.Program)), ClassName: report.Escape(r.Program), Time: junitTime(r.Duration)}
	switch {
	case r.IsNoProgram():
		c.Skipped = &junitReason{Message: ErrNoLanguage.Error()}
	case r.Status == Skipped:
		c.Skipped = &junitReason{Message: "an earlier case has failed"}
	case r.Status == Failed:
		reason := &junitReason{Type: r.Verdict, Message: string(r.Verdict), Text: failureText(r, string(r.Verdict), r.Program, false)}
		if len(r.Diagnostics) > 0 {
			firstLine, _, _ := strings.Cut(r.Diagnostics[0].Message, "\n")
			reason.Message += ": " + escapeBytes(excerpt(firstLine, 0))
		}
		if r.Verdict == JudgeError {
			c.Error = reason
		} else {
			c.Failure = reason
		}
	}
	return c
}

func (j *junitReport) endSuite() error {
	if j.suite == nil {
		return nil
	}
	suite := j.suite
	j.suite = nil
	defer suite.children.close()
	return enclose(&j.all.children, "  <testsuite"+suite.attributes()+">\n", &suite.children, "  </testsuite>\n")
}

func (j *junitReport) Finish() error {
	if err := j.endSuite(); err != nil {
		return err
	}
	return enclose(j.out, xml.Header+"<testsuites"+j.all.attributes()+">\n", &j.all.children, "</testsuites>\n")
}

func (j *junitReport) Close() {
	j.all.children.close()
	if j.suite != nil {
		j.suite.children.close()
	}
}

func (e *junitElement) count(c junitCase, took time.Duration) {
	e.tests++
	e.time += took
	switch {
	case c.Failure != nil:
		e.failures++
	case c.Error != nil:
		e.errors++
	case c.Skipped != nil:
		e.skipped++
	}
}

func (e *junitElement) attributes() string {
	var name strings.Builder
	_ = xml.EscapeText(&name, []byte(report.Escape(e.name))) // A strings.Builder does not fail.
	return fmt.Sprintf(` name="%s" tests="%d" failures="%d" errors="%d" skipped="%d" time="%s"`,
		&name, e.tests, e.failures, e.errors, e.skipped, junitTime(e.time))
}

func junitTime(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }
