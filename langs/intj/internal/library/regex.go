package library

import (
	"errors"
	"io"
	"iter"
	"regexp"
	"regexp/syntax"
	"unicode/utf8"

	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/langs/intj/internal/vm"
)

// Package regexp can be neither interrupted nor charged while it compiles, so patterns are kept small.
const (
	maxPatternBytes   = 8 << 10
	maxPatternStates  = 1 << 15
	maxPatternWeight  = 1 << 18 // states times groups, which bounds the memory of a search
	maxCachedPatterns = 16

	// maxDirectWork bounds weight times text for a search that cannot be interrupted, but is faster.
	maxDirectWork = 1 << 18
)

func (l *Library) regex() []vm.Builtin {
	return []vm.Builtin{
		function("matches s re", "Whether the pattern re occurs anywhere in s. Patterns have Go's syntax, and ^ and $ tie one to the ends.",
			func(a vm.Args) value.Value {
				text, p := a.Text(0), l.pattern(a.Text(1))
				return value.Bool(l.search(p.plain, p.weight, text) != nil)
			}),
		function("find_all s re", "The array of the parts of s that match re and do not overlap.", func(a vm.Args) value.Value {
			text, found := a.Text(0), l.m.AdoptArray(nil)
			for match := range l.matches(l.pattern(a.Text(1)), text) {
				l.m.PushBack(found, l.text(text[match[0]:match[1]]))
			}
			return found.Value()
		}),
		function("replace s re with", "s with each match of re replaced. In with, $1 or $name stands for a group, and $$ for a dollar sign. A number ends at its last digit, and ${1} or ${name} at the brace. A group that re lacks is an error.", l.replace),
	}
}

// pattern is a compiled regular expression.
type pattern struct {
	plain  *regexp.Regexp
	weight int

	// onward is any character and then plain, as group 1. It searches the rest of a text from the character
	// before, which ^ and \b have to see.
	onward *regexp.Regexp
}

func (l *Library) pattern(source string) *pattern {
	if len(source) > maxPatternBytes {
		fault.Runtime("a pattern may have at most %d bytes", maxPatternBytes).Raise()
	}
	if p, ok := l.patterns[source]; ok {
		return p
	}
	p, err := compilePattern(source)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		fault.Runtime("bad pattern: %s: %s", bad.Code, fault.Shorten(bad.Expr)).
			WithHint(`patterns have Go's syntax, and in a string their backslashes are doubled, as in "\\d+"`).Raise()
	}
	if len(l.patterns) == maxCachedPatterns {
		clear(l.patterns)
	}
	l.patterns[source] = p
	return p
}

// compilePattern returns a pattern or a [*syntax.Error].
func compilePattern(source string) (*pattern, error) {
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil, err
	}
	states := statesOf(tree)
	p := &pattern{weight: states * (tree.MaxCap() + 1)}
	if states > maxPatternStates || p.weight > maxPatternWeight {
		return nil, &syntax.Error{Code: syntax.ErrLarge, Expr: source}
	}
	if p.plain, err = regexp.Compile(source); err != nil {
		return nil, err
	}
	if p.onward, err = regexp.Compile(`(?s:.)(` + source + `)`); err != nil {
		p.onward, err = regexp.Compile(`(?s:.)(` + source + `\E)`) // An open \Q has taken the bracket.
	}
	return p, err
}

func statesOf(tree *syntax.Regexp) int {
	states := 1
	if tree.Op == syntax.OpLiteral {
		states = len(tree.Rune)
	}
	for _, part := range tree.Sub {
		states += statesOf(part)
	}
	if tree.Op == syntax.OpRepeat {
		states *= max(tree.Min, tree.Max, 1)
	}
	return states
}

// search returns the offsets of the first match and its groups, or nil.
func (l *Library) search(re *regexp.Regexp, weight int, text string) []int {
	if len(text) > maxDirectWork/weight {
		return re.FindReaderSubmatchIndex(&meteredRunes{meter: l.m.Meter, rest: text})
	}
	l.m.Spend(1)
	return re.FindStringSubmatchIndex(text)
}

// meteredRunes spends a step on each character that a search reads.
type meteredRunes struct {
	meter *meter.Meter
	rest  string
}

func (m *meteredRunes) ReadRune() (rune, int, error) {
	if m.rest == "" {
		return 0, 0, io.EOF
	}
	m.meter.Spend(1)
	r, size := utf8.DecodeRuneInString(m.rest)
	m.rest = m.rest[size:]
	return r, size, nil
}

// matches yields what [regexp.Regexp.FindAllStringSubmatchIndex] would return, but under the limits.
func (l *Library) matches(p *pattern, text string) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for match, lastEnd := l.search(p.plain, p.weight, text), -1; match != nil; {
			start, end := match[0], match[1]
			if end != lastEnd && !yield(match) {
				return
			}
			lastEnd = end
			from := end // After an empty match, the next must start a character later.
			if start < end {
				_, size := utf8.DecodeLastRuneInString(text[:end])
				from -= size
			}
			if match = l.search(p.onward, p.weight, text[from:]); match != nil {
				match = shifted(match[2:], from)
			}
		}
	}
}

func shifted(offsets []int, by int) []int {
	for i, offset := range offsets {
		if offset >= 0 {
			offsets[i] += by
		}
	}
	return offsets
}

func (l *Library) replace(a vm.Args) value.Value {
	text, p := a.Text(0), l.pattern(a.Text(1))
	template, result, copied := l.template(a.Text(2), p.plain), l.m.NewBuilder(), 0
	for match := range l.matches(p, text) {
		result.Add(text[copied:match[0]])
		for _, part := range template {
			result.Add(part.text)
			result.Add(part.captured(text, match))
			l.m.Poll()
		}
		copied = match[1]
	}
	result.Add(text[copied:])
	return result.Finish().Value()
}
