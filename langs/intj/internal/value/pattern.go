package value

import (
	"errors"
	"io"
	"iter"
	"regexp"
	"regexp/syntax"
	"unicode/utf8"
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

// Pattern is a compiled regular expression.
type Pattern struct {
	plain  *regexp.Regexp
	weight int // states times groups: the cost of searching one byte

	// onward is any character and then plain, as group 1. It searches the rest of a text from the character
	// before, which ^ and \b have to see.
	onward *regexp.Regexp
}

// Pattern compiles a regular expression, or finds it among the last few. A bad one raises a fault.
func (h *Heap) Pattern(source string) *Pattern {
	if len(source) > maxPatternBytes {
		Errorf("a pattern may have at most %d bytes", maxPatternBytes).Raise()
	}
	if p, ok := h.patterns[source]; ok {
		return p
	}
	p, err := compilePattern(source)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		Errorf("bad pattern: %s: %s", bad.Code, Shorten(bad.Expr)).
			WithHint(`patterns have Go's syntax, and in a string their backslashes are doubled, as in "\\d+"`).Raise()
	}
	if h.patterns == nil || len(h.patterns) == maxCachedPatterns {
		h.patterns = map[string]*Pattern{}
	}
	h.patterns[source] = p
	return p
}

// compilePattern returns a pattern or a [*syntax.Error].
func compilePattern(source string) (*Pattern, error) {
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil, err
	}
	states := statesOf(tree)
	p := &Pattern{weight: states * (tree.MaxCap() + 1)}
	if states > maxPatternStates || p.weight > maxPatternWeight {
		return nil, &syntax.Error{Code: syntax.ErrLarge, Expr: source}
	}
	p.plain, err = regexp.Compile(source)
	if err != nil {
		return nil, err
	}
	p.onward, err = regexp.Compile(`(?s:.)(` + source + `)`)
	if err != nil {
		p.onward, err = regexp.Compile(`(?s:.)(` + source + `\E)`) // An open \Q has taken the bracket.
	}
	return p, err
}

// statesOf estimates the size of the automaton that a pattern compiles to.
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

// Groups returns the name of each group by its number. A group without one has "", as has the whole match.
func (p *Pattern) Groups() []string { return p.plain.SubexpNames() }

// HasMatch reports whether a pattern occurs in text.
func (h *Heap) HasMatch(p *Pattern, text string) bool {
	return h.search(p.plain, p.weight, text) != nil
}

// search returns the offsets of the first match and its groups, or nil.
func (h *Heap) search(re *regexp.Regexp, weight int, text string) []int {
	if len(text) > maxDirectWork/weight {
		return re.FindReaderSubmatchIndex(&meteredRunes{meter: h.Meter, rest: text})
	}
	h.Spend(1)
	return re.FindStringSubmatchIndex(text)
}

// meteredRunes spends a step on each character that a search reads.
type meteredRunes struct {
	meter *Meter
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

// Matches yields what [regexp.Regexp.FindAllStringSubmatchIndex] would return, but under the limits.
func (h *Heap) Matches(p *Pattern, text string) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for match, lastEnd := h.search(p.plain, p.weight, text), -1; match != nil; {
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
			match = h.search(p.onward, p.weight, text[from:])
			if match != nil {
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
