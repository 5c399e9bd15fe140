package opp

import (
	"slices"
	"sort"
	"strings"

	"github.com/esorun/esorun/sdk"
)

// stretch is a part of the output with its origin, as a [span] is, but exact to the byte.
type stretch struct {
	start, end int      // in the output
	origin     sdk.Span // the text that it is a copy of, or else the name of the macro that made it
	isCopy     bool
}

// stretches cover the analysed part of the output, in order.
type stretches []stretch

// from returns the stretches from the one that has an offset on. The end of the output belongs to the last.
func (s stretches) from(offset int) stretches {
	return s[max(0, sort.Search(len(s), func(i int) bool { return s[i].start > offset })-1):]
}

// stretchesOf cuts a result by its origins, and marks what was copied.
func (a *analyser) stretchesOf(result *Result) stretches {
	var all stretches
	for i, s := range result.spans {
		end := len(result.Text)
		if i+1 < len(result.spans) {
			end = min(end, result.spans[i+1].start)
		}
		if s.start > end {
			break
		}
		if s.macro != nil {
			all = append(all, stretch{start: s.start, end: end, origin: a.spanAt(s.origin, len(s.macro.name))})
			continue
		}
		// The source map takes the value of a predefined macro for a copy.
		for at := s.start; at < end; {
			origin := a.spanAt(location{s.origin.file, s.origin.offset + at - s.start}, end-at+predefinedLength)
			next := stretch{start: at, origin: origin, isCopy: true}
			length := commonPrefix(result.Text[at:end], a.text(origin))
			if next.origin.End = origin.Start + length; length > 0 {
				a.decide(next.origin, copied)
			} else {
				// Its span goes on after it only if the value is as long as the name.
				if length, next.isCopy = end-at, false; leadingWord(result.Text[at+1:end]) != result.Text[at+1:end] {
					length = min(length, predefinedLength)
				}
				if startsPredefined(a.text(origin)) {
					next.origin.End += predefinedLength
				}
			}
			at += length
			next.end = at
			all = append(all, next)
		}
	}
	return all
}

func commonPrefix(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}

// paintCopies gives the text that was copied the tokens that it has in the output.
func (a *analyser) paintCopies(output stretches, tokens []sdk.Token) {
	for _, token := range tokens {
		for _, s := range output.from(token.Start) {
			if s.start >= token.End {
				break
			}
			if start, end := max(s.start, token.Start), min(s.end, token.End); s.isCopy {
				a.painting.add(sdk.Token{Span: within(s.origin, start-s.start, end-start), Class: token.Class, Expansion: token.Expansion})
			}
		}
	}
}

// noteExpansions gives each use of a macro what it became.
func (a *analyser) noteExpansions(output stretches, text string) {
	for _, s := range output {
		if !s.isCopy {
			a.painting.add(sdk.Token{Span: s.origin, Class: sdk.ClassMacro, Expansion: shorten(strings.TrimSpace(text[s.start:s.end]))})
		}
	}
}

// traceScope moves a scope of the output, which is text, to the places that the user wrote.
func (a *analyser) traceScope(output stretches, text string, scope sdk.Scope) sdk.Scope {
	traceAll := func(spans []sdk.Span) (traced []sdk.Span) {
		for _, span := range spans {
			traced = append(traced, a.trace(output, span, text[span.Start:span.End]))
		}
		return slices.Compact(traced)
	}
	traced := sdk.Scope{Symbols: slices.Clone(scope.Symbols)}
	if len(output) == 0 {
		return traced
	}
	for _, span := range scope.Offered {
		if s := output.from(span.Start - 1)[0]; s.isCopy && span.End <= s.end {
			traced.Offered = append(traced.Offered, within(s.origin, span.Start-s.start, span.End-span.Start))
		}
	}
	for i := range traced.Symbols {
		symbol := &traced.Symbols[i]
		symbol.Definitions, symbol.References = traceAll(symbol.Definitions), traceAll(symbol.References)
		if symbol.Extent != (sdk.Span{}) && symbol.Definitions != nil {
			symbol.Extent = joined(symbol.Definitions[0], a.trace(output, symbol.Extent, ""))
		}
	}
	return traced
}

// trace returns where a span of the output comes from. What a macro made comes from its name, unless the word
// that it spells stands among the arguments.
func (a *analyser) trace(output stretches, span sdk.Span, spelling string) sdk.Span {
	origin := func(offset int) sdk.Span {
		s := output.from(offset)[0]
		if s.isCopy {
			return within(s.origin, offset-s.start, 1)
		}
		if at := indexOfWord(a.argumentsAfter(s.origin), spelling); at >= 0 {
			return within(s.origin, s.origin.End-s.origin.Start+at, len(spelling))
		}
		return s.origin
	}
	return joined(origin(span.Start), origin(max(span.Start, span.End-1)))
}

// joined returns the span that covers both, or the first if they lie in different files.
func joined(first, second sdk.Span) sdk.Span {
	if first.File == second.File {
		first.Start, first.End = min(first.Start, second.Start), max(first.End, second.End)
	}
	return first
}

// argumentsAfter returns the parentheses that follow the name of a macro, if any do and are not too long to search.
func (a *analyser) argumentsAfter(name sdk.Span) string {
	rest, depth := a.files[name.File].Text[name.End:], 0
	for i := range min(len(rest), maxShown) {
		if rest[i] == '(' {
			depth++
		} else if rest[i] == ')' {
			depth--
		}
		if depth <= 0 || rest[i] == '\n' {
			return rest[:i]
		}
	}
	return ""
}

// painting collects the tokens of the program's own text, where a later one covers earlier ones.
type painting struct {
	strokes []sdk.Token
	top     []int32 // for each byte, the number from 1 of the last stroke over it
}

func newPainting(size int) *painting { return &painting{top: make([]int32, size)} }

func (p *painting) paint(span sdk.Span, class sdk.Class) { p.add(sdk.Token{Span: span, Class: class}) }

func (p *painting) add(token sdk.Token) {
	if token.File != 0 {
		return
	}
	p.strokes = append(p.strokes, token)
	for i := token.Start; i < token.End; i++ {
		p.top[i] = int32(len(p.strokes))
	}
}

// tokens returns what shows of each stroke.
func (p *painting) tokens() (tokens []sdk.Token) {
	for start, end := 0, 0; start < len(p.top); start = end {
		for end < len(p.top) && p.top[end] == p.top[start] {
			end++
		}
		if p.top[start] != 0 {
			token := p.strokes[p.top[start]-1]
			token.Span = sdk.Span{Start: start, End: end}
			tokens = append(tokens, token)
		}
	}
	return tokens
}
