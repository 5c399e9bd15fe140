package syntax

import (
	"fmt"
	"strings"
	"unsafe"

	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// Input is text that can be looked at before it is taken.
type Input interface {
	// Peek returns what has arrived. It waits if that is nothing, and returns nothing only at the end.
	Peek() []byte
	Discard(bytes int)
}

// Place is a place in a text: how many line ends come before it, and how many characters after the last of them.
type Place struct{ Lines, Columns int }

func (p Place) after(text string) Place {
	if lines := strings.Count(text, "\n"); lines > 0 {
		p, text = Place{Lines: p.Lines + lines}, text[strings.LastIndexByte(text, '\n')+1:]
	}
	p.Columns += countCharacters(text)
	return p
}

// NextJSON takes the next JSON5 value from a stream of them, and no byte beyond it. It moves at, which gives
// an error its place. At the end of the input, there is no value.
func NextJSON(heap *value.Heap, input Input, at *Place) (next value.Value, isValue bool) {
	d := borrowDecoder(heap)
	defer d.giveBack()
	for skipBlanks(heap, input, at) {
		if next, isValue = d.takeArrived(input, at); isValue {
			break
		}
		start, text := *at, takeFrame(heap, input)
		*at = at.after(text)
		d.text, d.offset = text, 0
		failure := value.Catch(func() {
			d.skipAllTrivia()
			if isValue = !d.atEnd(); isValue {
				next = d.document()
			}
		})
		if failure != nil {
			d.locate(failure, start).Raise()
		}
		if isValue {
			break
		}
		heap.Refund(len(text)) // It was a comment.
	}
	return next, isValue
}

// takeArrived decodes an array or an object where it lies in the input, if it has arrived whole and is sound. That
// is the usual case, and saves a pass to find its end, and a copy. Otherwise it takes nothing and spends no step.
func (d *jsonDecoder) takeArrived(input Input, at *Place) (next value.Value, isValue bool) {
	arrived, steps := input.Peek(), d.heap.Steps
	if arrived[0] != '{' && arrived[0] != '[' {
		return next, false
	}
	// The bytes change at the next read, but no value shares the text of data.
	d.text, d.offset = unsafe.String(&arrived[0], len(arrived)), 0
	if failure := value.Catch(func() { next = d.decode(0) }); failure != nil {
		if failure.Err.Kind != sdk.SyntaxError {
			failure.Raise()
		}
		d.heap.Steps = steps
		return next, false
	}
	*at = at.after(d.text[:d.offset])
	input.Discard(d.offset)
	spendOn(d.heap, 0, d.offset)
	return next, true
}

// locate turns a mistake in data into a runtime fault that tells its place. The text of d begins at start.
func (d *jsonDecoder) locate(failure *value.Fault, start Place) *value.Fault {
	if failure.Err.Kind != sdk.SyntaxError {
		return failure
	}
	at := start.after(d.text[:min(d.offset, len(d.text))])
	hint := failure.Err.Diagnostics[0].Hint
	if hint == "" && start.Lines > 0 && at.Lines > start.Lines {
		hint = fmt.Sprint("the value began at line ", start.Lines+1)
	}
	return value.Errorf("bad JSON at line %d, column %d: %s", at.Lines+1, at.Columns+1, failure.Message()).WithHint(hint)
}

// skipBlanks reports whether anything follows them.
func skipBlanks(heap *value.Heap, input Input, at *Place) bool {
	for skipped := 0; ; {
		arrived := input.Peek()
		count := 0
		for ; count < len(arrived) && isBlank(arrived[count]); count++ {
			at.Columns++
			if arrived[count] == '\n' {
				*at = Place{Lines: at.Lines + 1}
			}
		}
		input.Discard(count)
		skipped = spendOn(heap, skipped, count)
		if count < len(arrived) || len(arrived) == 0 {
			return len(arrived) > 0
		}
	}
}

// spendOn spends the steps for more bytes, so that their sum does not depend on how the input arrives.
func spendOn(heap *value.Heap, before, more int) (total int) {
	heap.Spend((before+more)/value.BytesPerStep - before/value.BytesPerStep)
	return before + more
}

// takeFrame takes the text of one value or comment.
func takeFrame(heap *value.Heap, input Input) string {
	var text strings.Builder
	for f := (framer{}); !f.isDone; {
		arrived := input.Peek()
		if len(arrived) == 0 {
			break
		}
		count := f.scan(arrived)
		spendOn(heap, text.Len(), count)
		heap.Charge(2 * count) // The builder may double.
		text.Grow(count)
		text.Write(arrived[:count])
		input.Discard(count)
	}
	heap.Refund(text.Len())
	return text.String()
}
