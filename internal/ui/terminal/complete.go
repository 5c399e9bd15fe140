package terminal

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/nyaosorg/go-readline-ny"

	"github.com/esorun/esorun/internal/ui/report"
)

// Completer answers Tab. Before is the line up to the cursor. Typed is an end of it, which each of the
// candidates could replace. It must return soon after ctx ends, since Ctrl-C cannot reach it.
type Completer func(ctx context.Context, before string) (typed string, candidates []Candidate)

// Candidate is one way to go on from what is typed.
type Candidate struct {
	Text  string // with a blank at its end if nothing more belongs to the word
	Label string // stands for it in a list
	Form  string // how it is used, which a short list shows instead; may be empty
	Help  string // may be empty
}

// Words returns a candidate for each word that starts with typed.
func Words(typed string, words ...string) (candidates []Candidate) {
	for _, word := range words {
		if strings.HasPrefix(word, typed) {
			candidates = append(candidates, Candidate{Text: word + " ", Label: word})
		}
	}
	return candidates
}

const (
	completionTimeout = 3 * time.Second

	maxExplained = 12  // candidates that are listed with their help
	maxListed    = 200 // and without
)

// complete inserts all that the candidates agree on. If that is nothing new, it lists them below the line.
func (l *lineEdit) complete(ctx context.Context, line *readline.Buffer) readline.Result {
	ctx, cancel := context.WithTimeout(ctx, completionTimeout)
	defer cancel()
	typed, candidates := l.completer(ctx, line.SubString(0, line.Cursor))
	candidates = insertable(candidates)
	common := commonPrefix(candidates)
	switch {
	case len(candidates) == 0 || len(line.Buffer)+utf8.RuneCountInString(common) >= maxLineCharacters:
		_, _ = line.Out.WriteString("\a")
	case len(common) > len(typed) || len(candidates) == 1 && common != typed:
		// A cell may hold several characters, so typed can begin within one.
		start := line.Cursor
		for length := 0; start > 0 && length < len(typed); length += len(line.Buffer[start].String()) {
			start--
		}
		line.ReplaceAndRepaint(start, strings.TrimSuffix(line.SubString(start, line.Cursor), typed)+common)
	default:
		rows := listCandidates(candidates, l.tty.columns)
		_, _ = line.Out.WriteString("\r\n" + strings.Join(rows, "\r\n") + "\r\n")
		line.RepaintLastLine()
	}
	return readline.CONTINUE
}

// insertable drops the candidates that could not be typed, such as a file whose name holds a line end.
func insertable(candidates []Candidate) (kept []Candidate) {
	for _, candidate := range candidates {
		if utf8.ValidString(candidate.Text) && textLength([]byte(candidate.Text)) == len(candidate.Text) {
			kept = append(kept, candidate)
		}
	}
	return kept
}

func commonPrefix(candidates []Candidate) string {
	if len(candidates) == 0 {
		return ""
	}
	common := candidates[0].Text
	for _, candidate := range candidates[1:] {
		for !strings.HasPrefix(candidate.Text, common) {
			_, size := utf8.DecodeLastRuneInString(common)
			common = common[:len(common)-size]
		}
	}
	return common
}

// listCandidates returns the rows of a list: one candidate with all its help, a few with the start of theirs,
// or many in columns.
func listCandidates(candidates []Candidate, columns int) (rows []string) {
	hasHelp := slices.ContainsFunc(candidates, func(c Candidate) bool { return c.Help != "" || c.Form != "" })
	switch {
	case len(candidates) == 1:
		only := candidates[0]
		for line := range strings.SplitSeq(strings.TrimSpace(cmp.Or(only.Form, only.Label)+"\n"+only.Help), "\n") {
			rows = append(rows, wrap(report.Escape(line), columns-1)...)
		}
		return rows
	case len(candidates) <= maxExplained && hasHelp:
		forms, width := padded(candidates, func(c Candidate) string { return cmp.Or(c.Form, c.Label) })
		for i, candidate := range candidates {
			help, _, _ := strings.Cut(candidate.Help, "\n")
			rows = append(rows, cutToFit(strings.TrimRight(forms[i]+report.Escape(help), " "), max(columns-1, width)))
		}
		return rows
	}
	labels, width := padded(candidates[:min(len(candidates), maxListed)], func(c Candidate) string { return c.Label })
	perRow := max(columns/width, 1)
	rows = make([]string, (len(labels)+perRow-1)/perRow)
	for i, label := range labels {
		rows[i%len(rows)] += label
	}
	for i := range rows {
		rows[i] = strings.TrimRight(rows[i], " ")
	}
	if omitted := len(candidates) - len(labels); omitted > 0 {
		rows = append(rows, fmt.Sprintf("and %d more", omitted))
	}
	return rows
}

// padded returns a text of each candidate, all of one width that leaves a gap after them.
func padded(candidates []Candidate, textOf func(Candidate) string) (texts []string, width int) {
	const gap = 2
	for _, candidate := range candidates {
		text := report.Escape(textOf(candidate))
		texts, width = append(texts, text), max(width, columnsOf(text)+gap)
	}
	for i, text := range texts {
		texts[i] += strings.Repeat(" ", width-columnsOf(text))
	}
	return texts, width
}

// wrap breaks a line at blanks, into rows of at most that many columns. A longer word stays whole.
func wrap(line string, columns int) (rows []string) {
	for word := range strings.SplitSeq(line, " ") {
		if last := len(rows) - 1; last >= 0 && columnsOf(rows[last])+1+columnsOf(word) <= columns {
			rows[last] += " " + word
		} else {
			rows = append(rows, word)
		}
	}
	return rows
}

// cutToFit returns a text that takes at most that many columns.
func cutToFit(text string, columns int) string {
	const ellipsis = "..."
	used, end := 0, 0
	for i, character := range text {
		if used <= columns-len(ellipsis) {
			end = i
		}
		if used += columnsOf(string(character)); used > columns {
			return text[:end] + ellipsis
		}
	}
	return text
}
