package syntax

import (
	"strings"

	"github.com/esorun/esorun/sdk"
)

// recovery is the state with which the parser goes on after a mistake. It skips to the next ',', '?' or ':',
// and holds back the errors that may be mere echoes: a second one on a line, and a missing ':' once it
// may have miscounted.
type recovery struct {
	problems  []Problem
	quietTo   Offset // the end of the line of the last problem
	isAdrift  bool   // a '?' was met while skipping, and may be a comment's
	isStopped bool   // nothing further is reported
}

// recoverFrom reports a problem, and moves to where an instruction, a branch or an IF's '?' starts.
func (p *parser) recoverFrom(problem Problem) {
	p.report(problem)
	for p.next != endOfText && p.next != '?' && (p.next != ':' || p.awaitedElses == 0) {
		if p.accept(',') || p.accept(':') {
			return
		}
		attempt(func() { p.read(roleOf(p.next, roleComma, roleComma)) })
	}
	p.isAdrift = p.isAdrift || p.next == '?'
}

func (p *parser) reportMissingElse(question Offset) {
	if !p.isAdrift {
		p.quietTo = 0
		p.report(Problem{At: question, Message: "this '?' has no ':'", Hint: "every IF needs an else branch, which may be empty", IsOpen: true})
	}
}

func (p *parser) report(problem Problem) {
	if !p.isStopped && (problem.At >= p.quietTo || problem.IsLimit) {
		problem.IsOpen = problem.IsOpen || p.awaitedElses > 0 && p.next == endOfText && int(problem.At) == p.lastEnd
		p.problems = append(p.problems, problem)
		line, _, _ := strings.Cut(p.text[problem.At:], "\n")
		p.quietTo = problem.At + Offset(len(line)) + 1
	}
	// After an error at the end, each '?' that is still open would only repeat it.
	if p.next == endOfText || problem.IsLimit || len(p.problems) == sdk.MaxDiagnostics {
		p.isStopped = true
		p.moveTo(len(p.text))
	}
}
