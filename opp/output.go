package opp

import (
	"bytes"
	"strings"
)

// output collects the preprocessed text and its origins.
type output struct {
	text        []byte
	spans       []span
	split       *splitString // the first, if any
	openBraces  int
	closeBraces int
}

// write appends text that was copied from origin or, with a macro, expanded from its use there.
func (o *output) write(text string, origin location, from *macro) {
	if text == "" {
		return
	}
	if !o.continuesSpan(origin, from) {
		o.spans = append(o.spans, span{start: len(o.text), origin: origin, macro: from})
	}
	o.text = append(o.text, text...)
	o.openBraces += strings.Count(text, "{")
	o.closeBraces += strings.Count(text, "}")
}

// repeat is write for a part of the output itself, which may be too large to copy twice.
func (o *output) repeat(text []byte, origin location, from *macro) {
	if len(text) > 0 && !o.continuesSpan(origin, from) {
		o.spans = append(o.spans, span{start: len(o.text), origin: origin, macro: from})
	}
	o.text = append(o.text, text...)
	o.openBraces += bytes.Count(text, []byte("{"))
	o.closeBraces += bytes.Count(text, []byte("}"))
}

func (o *output) continuesSpan(origin location, from *macro) bool {
	if len(o.spans) == 0 {
		return false
	}
	last := o.spans[len(o.spans)-1]
	if last.macro == nil {
		last.origin.offset += len(o.text) - last.start
	}
	return last.macro == from && last.origin == origin
}

// dropIfBlank takes back all from start on if it is only blanks, and reports whether it did.
func (o *output) dropIfBlank(start int) bool {
	if len(bytes.TrimSpace(o.text[start:])) > 0 {
		return false
	}
	o.dropFrom(start)
	return true
}

// dropFrom takes back all from start on.
func (o *output) dropFrom(start int) {
	o.text = o.text[:start]
	for len(o.spans) > 0 && o.spans[len(o.spans)-1].start >= start {
		o.spans = o.spans[:len(o.spans)-1]
	}
}

func (o *output) result(top *file) *Result {
	if len(o.spans) == 0 {
		o.spans = []span{{origin: location{file: top}}}
	}
	return &Result{Text: string(o.text), spans: o.spans, split: o.split}
}
