package opp

import "github.com/esorun/esorun/sdk"

// Macros that double take exponential time to reach a limit, one expansion after another. So a line
// remembers what its costly expansions wrote, and a repeat copies that and is charged the same work.
const (
	minReusedWork   = 1 << 12
	maxReusedResult = 1 << 12 // in bytes
	maxReused       = 1 << 12 // results of one line
)

// progress is how far the preprocessor had come at some moment.
type progress struct {
	written, work int
	changes       int // see [lineExpander.changes]
}

// expansion is what scanning a macro's result did.
type expansion struct{ from, to progress }

func (e *lineExpander) progress() progress {
	return progress{written: len(e.output.text), work: e.work, changes: e.changes}
}

// push starts to scan the result of m, or copies what scanning it wrote before.
func (e *lineExpander) push(m *macro, result string) error {
	// Before a '(' the result may end in a macro that takes its arguments from there.
	isReusable := len(result) <= maxReusedResult && !e.parenthesisFollows(e.top().rest)
	known, isKnown := expansion{}, false
	if isReusable {
		known, isKnown = e.expansions[result]
	}
	if !isKnown {
		next := frame{rest: result, macro: m, began: e.progress()}
		if isReusable {
			next.result = result
		}
		e.frames = append(e.frames, next)
		return nil
	}
	e.frames = append(e.frames, frame{macro: m})
	text := e.output.text[known.from.written:known.to.written]
	if len(e.output.text)+len(text) > sdk.MaxSourceBytes {
		return e.outgrown()
	}
	if err := e.spend(known.to.work-known.from.work, e.use, e.used.name); err != nil {
		return e.endlessOr(err)
	}
	e.output.repeat(text, e.use, e.used)
	return nil
}

// remember keeps the expansion of a frame that was scanned to its end, if it is worth it and would be
// the same again.
func (e *lineExpander) remember(f *frame) {
	if f.result == "" || e.work-f.began.work < minReusedWork || e.changes != f.began.changes || len(e.expansions) == maxReused {
		return
	}
	if e.expansions == nil {
		e.expansions = map[string]expansion{}
	}
	e.expansions[f.result] = expansion{from: f.began, to: e.progress()}
}
