// Package engine compiles and runs IR programs, for the languages that are integer machines.
//
// The packages below it are in the order of the pipeline:
//
//	ir         the program, as a front end makes it
//	flow       its loops, and where its variables are live
//	opt        passes over the whole program, which both back ends get
//	ssa        passes over its hot functions, for generated code
//	regalloc   register allocation, for any processor
//	machine    the state of a run, its errors and its limits
//	vm         the portable back end
//	native     the back end that generates machine code
//
// pipeline.go says which of them a program goes through.
package engine

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/internal/system/console"
	"github.com/esorun/esorun/sdk"
)

// Locator tells where in the user's text a position lies, with any notes on how it came there.
type Locator func(ir.Pos) (sdk.Position, []sdk.Diagnostic)

// OffsetsIn returns the locator for positions that are byte offsets in a source.
func OffsetsIn(source sdk.Source) Locator {
	return func(pos ir.Pos) (sdk.Position, []sdk.Diagnostic) { return source.Position(int(pos)), nil }
}

func execute(m *machine.Machine, executable executable, limits sdk.Limits, locate Locator) (sdk.Stats, error) {
	began := time.Now()
	err := executable.Run(m)
	if flushErr := m.Console().Flush(); err == nil {
		err = flushErr
	}
	stats := sdk.Stats{Steps: m.Steps(), RunTime: time.Since(began), PeakMemory: m.PeakMemory()}
	if err != nil {
		var calls []sdk.Diagnostic
		if failure, ok := errors.AsType[*machine.Failure](err); ok {
			calls = callNotes(callsInProgress(m, executable, failure.Pos), locate)
			failure.Pos, _ = m.Program.Resolve(failure.Pos)
		}
		return stats, explain(err, limits, locate).WithNotes(calls...)
	}
	return stats, nil
}

// explain puts a machine's error in the user's terms.
func explain(err error, limits sdk.Limits, locate Locator) *sdk.Error {
	var at sdk.Position
	var notes []sdk.Diagnostic
	var hint string
	failure, isInProgram := errors.AsType[*machine.Failure](err)
	if isInProgram {
		at, notes = locate(failure.Pos)
		err, hint = failure.Err, failure.Hint
	}
	own, isOwn := err.(*sdk.Error) // of a front end's function
	var explained *sdk.Error
	switch {
	case isOwn && isInProgram:
		return placed(own, at, notes)
	case errors.Is(err, machine.ErrSteps):
		explained = limits.StepsError(at)
	case errors.Is(err, machine.ErrMemory):
		explained = limits.MemoryError(at)
	case errors.Is(err, console.ErrOutputLimit):
		explained = limits.OutputError(at)
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		explained = sdk.Errorf(sdk.Stopped, at, "stopped: %w", err)
	default:
		explained = sdk.Errorf(sdk.RuntimeError, at, "%w", err)
	}
	return explained.WithHint(hint).WithNotes(notes...)
}

// placed returns a copy of an error, with a position if it has none.
func placed(err *sdk.Error, at sdk.Position, notes []sdk.Diagnostic) *sdk.Error {
	copied := *err
	copied.Diagnostics = slices.Clone(err.Diagnostics)
	if len(copied.Diagnostics) > 0 && copied.Diagnostics[0].Position == (sdk.Position{}) {
		copied.Diagnostics[0].Position = at
		copied.WithNotes(notes...)
	}
	return &copied
}
