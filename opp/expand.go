package opp

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/esorun/esorun/sdk"
)

// frame is text being scanned. The line is the bottom frame, and each expansion puts its result on
// top. A name never spans two frames, but its arguments may lie in the frames below.
type frame struct {
	rest   string
	inWord int    // how many bytes of rest finish a word that has already begun
	macro  *macro // whose result this is; nil for the line

	result string // all of the frame's text, if its expansion may be reused
	began  progress
}

// lineExpander writes out one line with its macros expanded.
type lineExpander struct {
	*processor
	line    line
	used    *macro   // the outermost macro being expanded, which the user wrote on the line
	use     location // where
	defined bool     // an expansion defined a macro

	expansions map[string]expansion // by the result that was scanned
	changes    int                  // counts definitions, and uses of the predefined macros whose value changes within a line
}

func (p *processor) expandLine(l line, newline bool) error {
	e := lineExpander{processor: p, line: l}
	outputStart := len(p.output.text)
	p.frames = append(p.frames[:0], frame{rest: l.text})
	for len(p.frames) > 0 {
		if err := e.scanTop(); err != nil {
			return err
		}
	}
	// A line that only defined macros is a directive in disguise, and yields no output.
	if !newline || e.defined && p.output.dropIfBlank(outputStart) {
		return nil
	}
	p.output.write("\n", l.after(len(l.text)).start, nil)
	return nil
}

func (e *lineExpander) top() *frame { return &e.frames[len(e.frames)-1] }

// scanTop writes out the top frame up to its first macro and expands that, or else finishes it.
func (e *lineExpander) scanTop() error {
	top := e.top()
	for scanned := 0; scanned < len(top.rest); {
		text := top.rest[scanned:]
		word := ""
		if top.inWord == 0 {
			word = leadingWord(text)
			top.inWord = len(word)
		}
		if word != "" || text[0] == '#' || e.macros.mayStartSymbol(text[0]) {
			if expanded, err := e.expandAt(scanned, word); expanded || err != nil {
				return err
			}
		}
		_, size := utf8.DecodeRuneInString(text)
		scanned += size
		top.inWord = max(0, top.inWord-size)
	}
	err := e.replace(len(top.rest), top.rest)
	e.remember(top)
	e.frames = e.frames[:len(e.frames)-1]
	return err
}

// expandAt expands the macro at an offset in the top frame, if there is one, after writing out the
// text before it.
func (e *lineExpander) expandAt(offset int, word string) (expanded bool, err error) {
	before, text := e.top().rest[:offset], e.top().rest[offset:]
	found, work := e.macros.match(text, word, func(end int) bool { return e.parenthesisFollows(text[end:]) })
	if err := e.spend(work, e.line.start, "this line"); err != nil {
		return false, err
	}
	isPredefined := startsPredefined(text) && (found == nil || len(found.name) < predefinedLength)
	if found == nil && !isPredefined {
		return false, nil
	}
	if err := e.replace(len(before), before); err != nil {
		return false, err
	}
	if isPredefined {
		if strings.IndexByte("${}", text[len(directiveMark)]) >= 0 {
			e.changes++
		}
		return true, e.replace(predefinedLength, e.predefined(text, e.line.number))
	}
	return true, e.expand(found)
}

// replace writes text in place of the first length bytes of the top frame.
func (e *lineExpander) replace(length int, text string) error {
	fits := len(e.output.text)+len(text) <= sdk.MaxSourceBytes
	switch expanding := len(e.frames) > 1; {
	case expanding && fits:
		e.output.write(text, e.use, e.used)
	case expanding:
		return e.outgrown()
	case fits:
		e.output.write(text, e.linePosition(), nil)
	default:
		return e.linePosition().errorf(sdk.LimitReached, "the preprocessed text outgrows the source limit of %d MiB", sdk.MaxSourceBytes>>20)
	}
	e.top().rest = e.top().rest[length:]
	return nil
}

// linePosition returns how far the line itself has been read.
func (e *lineExpander) linePosition() location {
	return e.line.after(len(e.line.text) - len(e.frames[0].rest)).start
}

// expand replaces the use of m that the top frame starts with.
func (e *lineExpander) expand(m *macro) error {
	if len(e.frames) == 1 {
		e.used, e.use = m, e.linePosition()
	}
	top := e.top()
	top.rest, top.inWord = top.rest[len(m.name):], max(0, top.inWord-len(m.name))

	var args []string
	if (m.takesArgs || len(m.body) == 0) && e.parenthesisFollows(top.rest) {
		var closed bool
		if args, closed = e.readArguments(); !closed {
			return e.use.errorf(sdk.SyntaxError, "the arguments of macro %s have no ')' on this line", m.name)
		}
	}
	result, fits := m.substitute(args, sdk.MaxSourceBytes)
	if !fits {
		return e.outgrown()
	}
	if err := e.spend(expansionWork+len(m.body)+len(result), e.use, e.used.name); err != nil {
		return e.endlessOr(err)
	}
	if definition, ok := strings.CutPrefix(strings.TrimLeftFunc(result, unicode.IsSpace), directiveMark+":"); ok {
		e.defined, e.expansions = true, nil
		e.changes++
		return e.define(strings.TrimRightFunc(definition, unicode.IsSpace), e.use)
	}
	if len(e.frames) > sdk.MaxNesting {
		return e.endlessOr(e.use.errorf(sdk.LimitReached, "macro %s passes the nesting limit of %d", e.used.name, sdk.MaxNesting))
	}
	if e.output.split == nil && splitsString(args, result) {
		e.output.split = &splitString{start: len(e.output.text), use: e.use, macro: m}
	}
	return e.push(m, result)
}

func (e *lineExpander) outgrown() error {
	return e.endlessOr(e.use.errorf(sdk.LimitReached,
		"the expansion of macro %s outgrows the source limit of %d MiB", e.used.name, sdk.MaxSourceBytes>>20))
}

// endlessDepth is how often a macro lies within its own expansion before it is blamed for a limit.
const endlessDepth = 100

// endlessOr returns a better explanation than limit if a macro keeps expanding into itself.
func (e *lineExpander) endlessOr(limit error) error {
	depths := map[*macro]int{}
	for _, f := range e.frames[1:] {
		if depths[f.macro]++; depths[f.macro] > endlessDepth && e.ctx.Err() == nil {
			return sdk.Errorf(sdk.SyntaxError, e.use.position(), "the expansion of macro %s never ends", e.used.name).
				WithHint(f.macro.name + " keeps expanding into itself").
				WithNotes(f.macro.note()).WithNotes(e.use.includeNotes()...)
		}
	}
	return limit
}
