package opp

import "github.com/esorun/esorun/sdk"

// A macro that doubles at each level takes exponential time to reach a limit. So the costly expansions
// of a line are memoised: a repeat copies the earlier output and is charged the same work, which reaches
// the same limit sooner.
const (
	minMemoisedWork  = 1 << 12
	maxMemoisedBytes = 1 << 12 // in bytes
	maxMemoEntries   = 1 << 12 // results of one line
)

// checkpoint records the length of the output and the work done at some moment.
type checkpoint struct {
	written, work int
	generation    int // see [lineExpander.generation]
}

// expansion is an entry of the memo: the checkpoints before and after a macro's result was scanned.
type expansion struct{ from, to checkpoint }

func (e *lineExpander) checkpoint() checkpoint {
	return checkpoint{written: len(e.output.text), work: e.work, generation: e.generation}
}

// push starts to scan the result of m, or copies what scanning it wrote before.
func (e *lineExpander) push(m *macro, result string) error {
	// Before a '(' the result may end in a macro that takes its arguments from there.
	precedesParenthesis := e.parenthesisFollows(e.top().rest)
	isMemoisable := len(result) <= maxMemoisedBytes && !precedesParenthesis
	known, isKnown := expansion{}, false
	if isMemoisable {
		known, isKnown = e.memo[result]
	}
	if !isKnown {
		next := frame{rest: result, macro: m, precedesParenthesis: precedesParenthesis, start: e.checkpoint()}
		if isMemoisable {
			next.memoKey = result
		}
		e.frames = append(e.frames, next)
		return nil
	}
	e.frames = append(e.frames, frame{macro: m, precedesParenthesis: precedesParenthesis})
	text := e.output.text[known.from.written:known.to.written]
	if len(e.output.text)+len(text) > sdk.MaxSourceBytes {
		return e.sizeLimitError()
	}
	if err := e.spend(known.to.work-known.from.work, e.usedAt, e.outermost.name); err != nil {
		return e.blameRecursion(err)
	}
	e.output.repeat(text, e.usedAt, e.outermost)
	return nil
}

// memoise records the expansion of a finished frame, if it was costly and would be the same again.
func (e *lineExpander) memoise(f *frame) {
	if f.memoKey == "" || e.work-f.start.work < minMemoisedWork || e.generation != f.start.generation || len(e.memo) == maxMemoEntries {
		return
	}
	if e.memo == nil {
		e.memo = map[string]expansion{}
	}
	e.memo[f.memoKey] = expansion{from: f.start, to: e.checkpoint()}
}
