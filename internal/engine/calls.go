package engine

import (
	"fmt"
	"iter"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

// Bounds on a trace of calls, since a recursion may be a hundred million deep.
const (
	maxCallNotes     = 8
	maxCallsExamined = 10_000
)

// repeatedCall is a call that is in progress several times over, directly inside itself.
type repeatedCall struct {
	pos   ir.Pos
	times int
}

// callsInProgress yields the calls that led to a position, the innermost first.
func callsInProgress(m *machine.Machine, code executable, pos ir.Pos) iter.Seq[ir.Pos] {
	return func(yield func(ir.Pos) bool) {
		yieldAll := func(calls ...ir.Pos) bool {
			return !slices.ContainsFunc(calls, func(call ir.Pos) bool { return !yield(call) })
		}
		if _, inlined := m.Program.Resolve(pos); !m.Program.TracesCalls || !yieldAll(inlined...) {
			return
		}
		for returnAddress := range m.Stack.Entries() {
			if call, inlined := m.Program.Resolve(code.CallSite(returnAddress)); !yield(call) || !yieldAll(inlined...) {
				return
			}
		}
	}
}

func callNotes(inProgress iter.Seq[ir.Pos], locate Locator) []sdk.Diagnostic {
	var calls []repeatedCall
	examined, isCut := 0, false
	for pos := range inProgress {
		repeats := len(calls) > 0 && calls[len(calls)-1].pos == pos
		if isCut = examined == maxCallsExamined || !repeats && len(calls) == maxCallNotes; isCut {
			break
		}
		if examined++; !repeats {
			calls = append(calls, repeatedCall{pos: pos})
		}
		calls[len(calls)-1].times++
	}

	var notes []sdk.Diagnostic
	for i, call := range calls {
		note := sdk.Diagnostic{Severity: sdk.SeverityNote, Message: "called from here"}
		note.Position, _ = locate(call.pos)
		if call.times > 1 {
			note.Message += fmt.Sprintf(", %d times over", call.times)
		}
		if isCut && i == len(calls)-1 {
			note.Message += "; earlier calls are not shown"
		}
		notes = append(notes, note)
	}
	return notes
}
