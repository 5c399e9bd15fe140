package judge

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/esorun/esorun/sdk"
)

// The most of a diff that is shown.
const (
	shownLines     = 40
	shownLineBytes = 160
)

// difference is how an output departs from its expectation. It is zero if they are the same.
type difference struct {
	diagnostic sdk.Diagnostic
	diff       string
}

func compare(file string, expected, output []byte) difference {
	if bytes.Equal(expected, output) {
		return difference{}
	}
	common := 0
	for common < min(len(expected), len(output)) && expected[common] == output[common] {
		common++
	}
	for common > 0 && common < len(expected) && !utf8.RuneStart(expected[common]) && expected[common-1] >= utf8.RuneSelf {
		common--
	}
	lineStart := bytes.LastIndexByte(expected[:common], '\n') + 1
	d := difference{diagnostic: sdk.Diagnostic{
		Position: sdk.Position{File: file, Line: bytes.Count(expected[:common], []byte("\n")) + 1, Column: utf8.RuneCount(expected[lineStart:common]) + 1},
		Message:  "the output differs from here on",
	}}
	if slices.EqualFunc(bytes.Fields(expected), bytes.Fields(output), bytes.Equal) {
		d.diagnostic.Hint = "only spaces or line ends differ"
	}
	_, unified, _ := strings.Cut(string(diff.Diff("expected", expected, "actual", output)), "\n") // The first line only repeats the names.
	d.diff = abridge(unified, common-lineStart)
	return d
}

// abridge makes a diff short and safe. Of a long line it keeps the part around an offset.
func abridge(unified string, offset int) string {
	var text strings.Builder
	shown := 0
	for line := range strings.Lines(unified) {
		shown++
		if shown > shownLines {
			fmt.Fprintf(&text, "(%d more lines)\n", strings.Count(unified, "\n")-shownLines)
			break
		}
		text.WriteString(line[:1] + escapeBytes(excerpt(strings.TrimSuffix(line[1:], "\n"), offset)) + "\n")
	}
	return text.String()
}

// excerpt returns the part of a line around an offset, with "..." where it is cut.
func excerpt(line string, offset int) string {
	from := max(0, min(offset-shownLineBytes/2, len(line)-shownLineBytes))
	to := min(len(line), from+shownLineBytes)
	part := line[from:to]
	if from > 0 {
		part = "..." + part
	}
	if to < len(line) {
		part += "..."
	}
	return part
}

// escapeBytes escapes all that is not graphic. Unlike a diagnostic's escapes, these tell a tab from spaces and one
// stray byte from another, since that may be the whole difference.
func escapeBytes(text string) string {
	var escaped strings.Builder
	for text != "" {
		character, size := utf8.DecodeRuneInString(text)
		if character != utf8.RuneError && unicode.IsPrint(character) {
			escaped.WriteString(text[:size])
		} else {
			escaped.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		}
		text = text[size:]
	}
	return escaped.String()
}
