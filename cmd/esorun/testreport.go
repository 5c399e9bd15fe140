package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/esorun/esorun/internal/judge"
	"github.com/esorun/esorun/internal/ui/terminal"
	"github.com/esorun/esorun/sdk"
)

// report runs the tests, hands their results to each report that the flags ask for, and returns the command's error.
func (t *testFlags) report(ctx context.Context, screen *testScreen, forReader func(io.Writer, bool) judge.Report, results iter.Seq[judge.Result]) error {
	printed := forReader(screen, terminal.WantsColour(os.Stdout))
	if t.asJSON {
		printed = judge.NewJSONReport(screen)
	}
	defer printed.Close()
	if t.junit.path == "" {
		return t.consume(ctx, screen, results, printed)
	}

	file, err := t.junit.create(ctx)
	if err != nil {
		return err
	}
	junit := judge.NewJUnitReport(file)
	defer junit.Close()
	outcome := t.consume(ctx, screen, results, printed, junit)
	// Also after an interrupt, the file is valid and has the results so far.
	if err := cmp.Or(junit.Finish(), file.Close()); err != nil {
		return t.junit.unwritable(sdk.RuntimeError, err)
	}
	return outcome
}

// checkJUnit keeps the report from replacing a program or a case. After "--junit *.b", where the name was
// forgotten, the first program is no longer among the tests, so only the file itself can tell.
func (t *testFlags) checkJUnit() error {
	const declaration = "<?xml"
	path := t.junit.path
	old, err := os.Stat(path)
	if err != nil || !old.Mode().IsRegular() || old.Size() == 0 || strings.EqualFold(filepath.Ext(path), ".xml") {
		return nil
	}
	start := make([]byte, len(declaration))
	if file, err := os.Open(path); err == nil {
		defer file.Close()
		if _, err := io.ReadFull(file, start); err == nil && string(start) == declaration {
			return nil
		}
	}
	return usageErrorf("--junit would overwrite %s, which is no XML file", path).WithHint("name the report first, as in --junit results.xml")
}

// consume adds each result to the reports, and finishes the first of them.
func (t *testFlags) consume(ctx context.Context, screen *testScreen, results iter.Seq[judge.Result], reports ...judge.Report) error {
	var tally judge.Tally
	screen.showProgress()
	defer screen.clearProgress()
	for result := range results {
		for _, warning := range result.Warnings {
			screen.warn(warning)
		}
		tally.Add(result)
		for _, report := range reports {
			if err := report.Add(result); err != nil {
				return reportError(err)
			}
		}
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	switch err := reports[0].Finish(); {
	case err != nil:
		return reportError(err)
	case tally.Failed > 0:
		return &sdk.Error{Kind: sdk.Exited, Code: 1}
	case tally.Passed == 0 && t.shard == judge.Shard{}: // A shard may well be left without a program.
		return usageErrorf("no test is in a known language").WithHint(`name one with --lang; "esorun langs" lists them`)
	}
	return nil
}

func reportError(err error) error {
	if _, isExplained := errors.AsType[*sdk.Error](err); isExplained {
		return err
	}
	return sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "cannot keep the report: %w", err)
}

// progressInterval is the least time between two lines of progress, once results come faster than anyone can read.
const progressInterval = 50 * time.Millisecond

// testScreen keeps the line of progress on standard error apart from all else that "esorun test" prints.
type testScreen struct {
	ctx        context.Context
	hasLine    bool // standard error is a terminal
	total      int  // results to come in all
	casesEach  int  // for each program of a contest
	shownNotes map[sdk.Diagnostic]bool

	mutex   sync.Mutex // guards the terminal and all below
	tally   judge.Tally
	shownAt time.Time // zero while the line is clear
}

func newTestScreen(ctx context.Context) *testScreen {
	return &testScreen{ctx: ctx, hasLine: terminal.ObeysEscapeCodes(os.Stderr), shownNotes: map[sdk.Diagnostic]bool{}}
}

// Write prints a part of the report.
func (s *testScreen) Write(text []byte) (int, error) {
	s.clearProgress()
	return len(text), printResult(s.ctx, string(text))
}

// warn skips repeats, since tests share configurations and includes.
func (s *testScreen) warn(warning sdk.Diagnostic) {
	if !s.shownNotes[warning] {
		s.shownNotes[warning] = true
		s.clearProgress()
		printDiagnostics(s.ctx, []sdk.Diagnostic{warning})
	}
}

// count notes a result, from any goroutine.
func (s *testScreen) count(result judge.Result) {
	s.mutex.Lock()
	s.tally.Add(result)
	if s.casesEach > 0 && result.IsNoProgram() {
		s.total -= s.casesEach - 1
	}
	isDue := s.casesEach == 0 || time.Since(s.shownAt) >= progressInterval
	s.mutex.Unlock()
	if isDue {
		s.showProgress()
	}
}

const eraseLine = "\r\x1b[K"

func (s *testScreen) showProgress() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.hasLine {
		fmt.Fprintf(os.Stderr, "%s%d/%d: %v", eraseLine, s.tally.Total(), s.total, s.tally)
		s.shownAt = time.Now()
	}
}

func (s *testScreen) clearProgress() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.shownAt.IsZero() {
		fmt.Fprint(os.Stderr, eraseLine)
		s.shownAt = time.Time{}
	}
}
