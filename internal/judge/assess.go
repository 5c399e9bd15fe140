package judge

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/esorun/esorun/internal/judge/match"
	"github.com/esorun/esorun/internal/text/textfile"
	"github.com/esorun/esorun/sdk"
)

// Assessor decides whether the output of a program that has finished is right. It is a [Comparison] or a [Checker].
type Assessor interface {
	assess(context.Context, evidence) finding
}

// evidence is what a test has left to assess.
type evidence struct {
	inputFile, answerFile string // the first is empty if there was no input
	answer, output        *io.SectionReader
	isHeld                bool // both texts are in memory anyway
}

// finding is a verdict with its reasons.
type finding struct {
	verdict     Verdict
	diagnostics []sdk.Diagnostic
	diff        string
}

func judgeErrorf(format string, args ...any) finding {
	return finding{verdict: JudgeError, diagnostics: []sdk.Diagnostic{{Message: fmt.Sprintf(format, args...)}}}
}

// outputAllowance returns how much a program may write where the user has set no limit, and the output need not
// be as long as the answer. It is a whole number of MiB, since a message names it.
func outputAllowance(answerBytes int64) int64 { return (2*answerBytes>>20 + 8) << 20 }

// Comparison compares the output with the answer.
type Comparison match.Rule

// maxDiffedBytes bounds the texts that are read into memory for a diff of all their lines.
const maxDiffedBytes = 1 << 20

func (c Comparison) isExact() bool { return c.Mode == match.Exact && !c.IgnoreCase }

func (c Comparison) assess(_ context.Context, e evidence) finding {
	if c.Mode == match.Lines && isUTF16(e.answer) && !isUTF16(e.output) {
		decoded := &spool{maxHeld: heldOutputBytes}
		defer decoded.close()
		_, err := io.Copy(decoded, textfile.NewUnicodeReader(fromStart(e.answer)))
		if err == nil {
			e.answer, err = decoded.text()
		}
		if err != nil {
			return judgeErrorf("cannot decode the answer: %v", err)
		}
	}
	mismatch, err := match.Rule(c).Compare(fromStart(e.answer), fromStart(e.output))
	if err == nil && mismatch == nil {
		return finding{verdict: Accepted}
	}
	var d difference
	if err == nil {
		d, err = c.explain(e, *mismatch)
	}
	if err != nil {
		return judgeErrorf("cannot compare the output: %v", err)
	}
	return finding{verdict: WrongAnswer, diagnostics: []sdk.Diagnostic{d.diagnostic}, diff: d.diff}
}

// explain shows a mismatch. A full diff would be full of differences that most rules overlook, so for those
// it shows one line of each text.
func (c Comparison) explain(e evidence, at match.Mismatch) (difference, error) {
	if c.isExact() && (e.isHeld || max(e.answer.Size(), e.output.Size()) <= maxDiffedBytes) {
		answer, answerErr := io.ReadAll(fromStart(e.answer))
		output, outputErr := io.ReadAll(fromStart(e.output))
		return compare(e.answerFile, answer, output), errors.Join(answerErr, outputErr)
	}
	answer, answerErr := locate(e.answer, at.Answer)
	output, outputErr := locate(e.output, at.Output)
	d := difference{
		diagnostic: sdk.Diagnostic{
			Position: sdk.Position{File: e.answerFile, Line: answer.line, Column: answer.column},
			Message:  "the output differs from here on",
		},
		diff: fmt.Sprintf("--- expected\n+++ actual\n@@ -%d +%d @@\n", answer.line, output.line) + answer.diffLine("-") + output.diffLine("+"),
	}
	if at.Output == e.output.Size() {
		d.diagnostic.Message = "the output ends before this"
	} else if at.Answer == e.answer.Size() {
		d.diagnostic.Message = "the output goes on after the answer has ended"
	}
	return d, errors.Join(answerErr, outputErr)
}

// isUTF16 reports whether a text begins with a byte-order mark of UTF-16, as a file from Windows PowerShell does.
func isUTF16(text *io.SectionReader) bool {
	var mark [2]byte
	_, _ = text.ReadAt(mark[:], 0) // The comparison meets the same error.
	return mark == [2]byte{0xFF, 0xFE} || mark == [2]byte{0xFE, 0xFF}
}

func fromStart(text *io.SectionReader) io.Reader { return io.NewSectionReader(text, 0, text.Size()) }

func sectionOf(text []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(text), 0, int64(len(text)))
}

// spot is a place in a text that may be too large to hold.
type spot struct {
	line, column int
	excerpt      string // of its line
	isPastEnd    bool   // there is no such line
}

func (s spot) diffLine(sign string) string {
	if s.isPastEnd {
		return ""
	}
	return sign + escapeBytes(s.excerpt) + "\n"
}

// Write moves the spot past a piece of text.
func (s *spot) Write(text []byte) (int, error) {
	for _, b := range text {
		if b == '\n' {
			s.line, s.column = s.line+1, 1
		} else if utf8.RuneStart(b) {
			s.column++
		}
	}
	return len(text), nil
}

func locate(text *io.SectionReader, offset int64) (spot, error) {
	s := spot{line: 1, column: 1}
	if _, err := io.CopyN(&s, fromStart(text), offset); err != nil {
		return s, err
	}
	const reach = shownLineBytes + 1 // With more than is shown, excerpt marks the cut.
	from := max(0, offset-reach)
	around, err := io.ReadAll(io.NewSectionReader(text, from, offset-from+reach))
	before := min(int(offset-from), len(around))
	start := bytes.LastIndexByte(around[:before], '\n') + 1
	line, _, _ := bytes.Cut(around[start:], []byte("\n"))
	s.excerpt, s.isPastEnd = excerpt(string(line), before-start), start == len(around)
	return s, err
}
