package vm

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/specialise"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// A backtrace is shown by its two ends.
const (
	innermostCalls = 8
	outermostCalls = 3

	// framesPerEnd bounds the walk, because millions of frames would hold up the answer to an interrupt.
	framesPerEnd = 1 << 17
)

// Word returns the word that is being carried out.
func (m *Machine) Word() *compile.Word { return m.program.Words[m.current] }

// call is a word that has not returned, with how often it stands in a row in the backtrace.
type call struct {
	word  *compile.Word
	times int
}

// backtrace yields the word that is being carried out, and then those that led to it.
func (m *Machine) backtrace(yield func(*compile.Word) bool) {
	show := func(address int32) bool { return m.program.Words[address] == nil || yield(m.program.Words[address]) }
	if !show(m.current) {
		return
	}
	var tailCall int32 // one that register code has made, and not noted in its frame
	for i := len(m.frames) - 1; i >= 0; i-- {
		if i == len(m.frames)-framesPerEnd && i > framesPerEnd {
			i, tailCall = framesPerEnd, 0
		}
		f := m.frames[i]
		if !show(cmp.Or(tailCall, f.tailCall)) {
			return
		}
		waiting := &specialise.Snapshot{Address: f.pc, Call: &specialise.Call{}}
		if f.caller != nil {
			waiting = &f.caller.Site.Waiting.Snapshot
		}
		if !show(waiting.Address - 1) {
			return
		}
		call := waiting.Call
		for ; call.Caller != nil; call = call.Caller { // Those that were inlined.
			if !show(call.TailCall) || !show(call.Return-1) {
				return
			}
		}
		tailCall = call.TailCall
	}
}

// locate gives a fault its position and its backtrace.
func (m *Machine) locate(failure *value.Fault) *sdk.Error {
	var calls []call
	omitted := 0
	for word := range m.backtrace {
		switch last := len(calls) - 1; {
		case last > 0 && calls[last].word == word:
			calls[last].times++
			continue
		case last == innermostCalls+outermostCalls:
			omitted += calls[innermostCalls+1].times
			calls = slices.Delete(calls, innermostCalls+1, innermostCalls+2)
		}
		calls = append(calls, call{word, 1})
	}
	if len(calls) == 0 {
		return failure.Err
	}
	err := failure.At(calls[0].word.Position())
	count := "%d"
	if len(m.frames) > 2*framesPerEnd {
		count = "at least %d"
	}
	for i, c := range calls[1:] {
		if i == innermostCalls && omitted > 0 {
			err.WithNotes(sdk.Diagnostic{Severity: sdk.SeverityNote, Message: fmt.Sprintf(count+" more calls", omitted)})
		}
		err.WithNotes(c.note(count))
	}
	return err
}

func (c call) note(count string) sdk.Diagnostic {
	message := fmt.Sprintf("in %q, called here", value.Shorten(c.word.Text))
	if c.word.Kind == syntax.Import {
		message = "imported here"
	}
	if c.times > 1 {
		message += fmt.Sprintf(" "+count+" times", c.times)
	}
	return sdk.Diagnostic{Severity: sdk.SeverityNote, Position: c.word.Position(), Message: message}
}
