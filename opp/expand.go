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
	rest     string
	wordLeft int    // how many bytes of rest finish a word that has already begun
	macro    *macro // whose result this is; nil for the line

	// precedesParenthesis says that the text in the frames below goes on with '('. Looking there each time
	// would take a deep recursion quadratic time.
	precedesParenthesis bool

	memoKey string     // all of the frame's text, if its expansion may be memoised
	start   checkpoint // when the frame was pushed
}

// lineExpander writes out one line with its macros expanded.
type lineExpander struct {
	*processor
	line      line
	outermost *macro   // the outermost macro being expanded, which the user wrote on the line
	usedAt    location // where it stands on the line
	defined   bool     // an expansion defined a macro

	memo       map[string]expansion // by the macro's result that was scanned
	generation int                  // rises with each definition and each use of ##$, ##{ or ##}, which outdate the memo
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
		if top.wordLeft == 0 {
			word = leadingWord(text)
			top.wordLeft = len(word)
		}
		if word != "" || text[0] == '#' || e.macros.mayStartSymbol(text[0]) {
			if expanded, err := e.expandAt(scanned, word); expanded || err != nil {
				return err
			}
		}
		_, size := utf8.DecodeRuneInString(text)
		scanned += size
		top.wordLeft = max(0, top.wordLeft-size)
	}
	err := e.replace(len(top.rest), top.rest)
	e.memoise(top)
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
			e.generation++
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
		e.output.write(text, e.usedAt, e.outermost)
	case expanding:
		return e.sizeLimitError()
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
		e.outermost, e.usedAt = m, e.linePosition()
	}
	top := e.top()
	top.rest, top.wordLeft = top.rest[len(m.name):], max(0, top.wordLeft-len(m.name))

	var args []string
	if (m.takesArgs || len(m.body) == 0) && e.parenthesisFollows(top.rest) {
		var closed bool
		args, closed = e.readArguments()
		if !closed {
			return e.usedAt.errorf(sdk.SyntaxError, "the arguments of macro %s have no ')' on this line", m.name)
		}
	}
	result, fits := m.substitute(args, sdk.MaxSourceBytes)
	if !fits {
		return e.sizeLimitError()
	}
	if err := e.spend(expansionWork+len(m.body)+len(result), e.usedAt, e.outermost.name); err != nil {
		return e.blameRecursion(err)
	}
	if definition, ok := strings.CutPrefix(strings.TrimLeftFunc(result, unicode.IsSpace), directiveMark+":"); ok {
		e.defined, e.memo = true, nil
		e.generation++
		return e.define(strings.TrimRightFunc(definition, unicode.IsSpace), e.usedAt)
	}
	if len(e.frames) > sdk.MaxNesting {
		return e.blameRecursion(e.usedAt.errorf(sdk.LimitReached, "macro %s passes the nesting limit of %d", e.outermost.name, sdk.MaxNesting))
	}
	if e.output.split == nil && splitsString(args, result) {
		e.output.split = &splitString{start: len(e.output.text), usedAt: e.usedAt, macro: m}
	}
	return e.push(m, result)
}

func (e *lineExpander) sizeLimitError() error {
	return e.blameRecursion(e.usedAt.errorf(sdk.LimitReached,
		"the expansion of macro %s outgrows the source limit of %d MiB", e.outermost.name, sdk.MaxSourceBytes>>20))
}

// runawayDepth is how often a macro lies within its own expansion before it is blamed for a limit.
const runawayDepth = 100

// blameRecursion returns the error for a limit: limit itself, or one that names a macro that keeps
// expanding into itself.
func (e *lineExpander) blameRecursion(limit error) error {
	depths := map[*macro]int{}
	for _, f := range e.frames[1:] {
		depths[f.macro]++
		if depths[f.macro] > runawayDepth && e.ctx.Err() == nil {
			return sdk.Errorf(sdk.SyntaxError, e.usedAt.position(), "the expansion of macro %s never ends", e.outermost.name).
				WithHint(f.macro.name + " keeps expanding into itself").
				WithNotes(f.macro.note()).WithNotes(e.usedAt.includeNotes()...)
		}
	}
	return limit
}
