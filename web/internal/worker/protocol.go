package worker

import (
	"errors"
	"time"

	"github.com/esorun/esorun/sdk"
)

// The types of this file cross to the page as JSON, and web/src/protocol.ts mirrors them. The two are built
// together, so neither is a stored format.

// request is one question of the page. Each method reads only some of the fields.
type request struct {
	Method    string  `json:"method"`
	Program   program `json:"program"`
	Arguments string  `json:"arguments"` // as a shell would split them
	Input     string  `json:"input"`
	Limits    limits  `json:"limits"`

	Offset int `json:"offset"` // of the cursor, in UTF-16 code units

	Move      string `json:"move"`
	Count     int64  `json:"count"`
	ElapsedMs int64  `json:"elapsedMs"` // how long the earlier slices of this move took
	Lines     []int  `json:"lines"`     // of the breakpoints
}

type program struct {
	Language string            `json:"language"` // never a dialect, which the page turns into options
	Name     string            `json:"name"`     // of the file that messages speak of
	Text     string            `json:"text"`
	Options  map[string]string `json:"options"` // a list has an item on each line
}

// limits has zero for no limit, except on memory.
type limits struct {
	TimeoutMs int64 `json:"timeoutMs"`
	Steps     int64 `json:"steps"`
	Output    int64 `json:"output"`
	Memory    int64 `json:"memory"`
}

func (l limits) ofRun() sdk.Limits {
	return sdk.Limits{MaxSteps: l.Steps, MaxOutput: l.Output, MaxMemory: l.Memory}
}

func (l limits) timeout() time.Duration { return time.Duration(l.TimeoutMs) * time.Millisecond }

// Bounds tell the page when to end the worker from outside, and what to say then. They cover the stages that
// look at no limit, such as a pass of the optimiser.
type Bounds struct {
	MemoryBytes   int64   `json:"memoryBytes"`
	MemoryFailure failure `json:"memoryFailure"`
	TimeFailure   failure `json:"timeFailure"`
}

// reply answers a request with a result, a failure, or both.
type reply[Result any] struct {
	Result  *Result  `json:"result,omitempty"`
	Failure *failure `json:"failure,omitempty"`
}

type failure struct {
	Kind        string       `json:"kind"`
	Code        uint8        `json:"code"` // if Kind is "exit"
	Diagnostics []diagnostic `json:"diagnostics"`
}

type diagnostic struct {
	Severity string `json:"severity"`
	Place    place  `json:"place,omitzero"`
	Message  string `json:"message"`
	Hint     string `json:"hint,omitempty"`
}

// place is a position in the program. Both numbers start at 1, and a column counts code points.
type place struct {
	Line   int `json:"line"`
	Column int `json:"column"`
}

func placeOf(at sdk.Position) place {
	if at.Line == 0 {
		return place{}
	}
	return place{Line: at.Line, Column: max(at.Column, 1)}
}

func diagnosticsOf(all []sdk.Diagnostic) []diagnostic {
	converted := make([]diagnostic, len(all))
	for i, d := range all {
		converted[i] = diagnostic{Severity: d.Severity.String(), Place: placeOf(d.Position), Message: d.Message, Hint: d.Hint}
	}
	return converted
}

func failureOf(err error) *failure {
	if err == nil {
		return nil
	}
	known, ok := errors.AsType[*sdk.Error](err)
	if !ok {
		known = sdk.Errorf(sdk.RuntimeError, sdk.Position{}, "%w", err)
	}
	kind := "error"
	switch known.Kind {
	case sdk.LimitReached:
		kind = "limit"
	case sdk.Exited:
		kind = "exit"
	}
	return &failure{Kind: kind, Code: known.Code, Diagnostics: diagnosticsOf(known.Diagnostics)}
}
