package wire

import (
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

// Pause is a program under the debugger: before an instruction, or at its end.
type Pause struct {
	Steps int64 // how many instructions have been started

	// The next instruction, unless the program has ended.
	Site     sdk.Site
	Position sdk.Position
	Origin   []sdk.Diagnostic

	Calls           []sdk.Position // the innermost first
	HasEarlierCalls bool
	State           sdk.State
	Changes         []Change

	Interrupted bool
	Ended       bool
	Failure     error // why it ended, unless it finished
}

// Change is what a step did to a watched name. An empty value is none.
type Change struct{ Name, Old, New string }

// Breakpoint is an instruction as the user wrote it, with a site for each time that its file is included.
type Breakpoint struct {
	Position sdk.Position
	Sites    []int64
}

// EncodePause writes a pause.
func EncodePause(p Pause) *pb.Pause {
	return &pb.Pause{
		Steps: p.Steps, Site: int64(p.Site), Position: encodePosition(p.Position), Origin: EncodeDiagnostics(p.Origin),
		Calls: each(p.Calls, encodePosition), HasEarlierCalls: p.HasEarlierCalls, State: EncodeState(p.State),
		Changes: each(p.Changes, func(c Change) *pb.Change {
			return &pb.Change{Name: valid(c.Name), OldValue: valid(c.Old), NewValue: valid(c.New)}
		}),
		Interrupted: p.Interrupted, Ended: p.Ended, Failure: EncodeFailure(p.Failure),
	}
}

// DecodePause reads a pause, and completes from the program the positions that lie in it.
func DecodePause(p *pb.Pause, program sdk.Source) Pause {
	decodePosition := positionsIn(program)
	return Pause{
		Steps: p.GetSteps(), Site: sdk.Site(p.GetSite()), Position: decodePosition(p.GetPosition()), Origin: DecodeDiagnostics(p.GetOrigin(), program),
		Calls: each(p.GetCalls(), decodePosition), HasEarlierCalls: p.GetHasEarlierCalls(), State: DecodeState(p.GetState()),
		Changes: each(p.GetChanges(), func(c *pb.Change) Change {
			return Change{Name: c.GetName(), Old: c.GetOldValue(), New: c.GetNewValue()}
		}),
		Interrupted: p.GetInterrupted(), Ended: p.GetEnded(), Failure: DecodeFailure(p.GetFailure(), program),
	}
}

// EncodeBreakpoint writes the result of a search for a breakpoint.
func EncodeBreakpoint(b Breakpoint, failure *pb.Failure) *pb.FindBreakpointResponse {
	return &pb.FindBreakpointResponse{Position: encodePosition(b.Position), Sites: b.Sites, Failure: failure}
}

// DecodeBreakpoint reads what [EncodeBreakpoint] wrote.
func DecodeBreakpoint(response *pb.FindBreakpointResponse, program sdk.Source) (Breakpoint, error) {
	return Breakpoint{Position: positionsIn(program)(response.GetPosition()), Sites: response.GetSites()}, DecodeFailure(response.GetFailure(), program)
}

// EncodeStep writes an instruction for a trace.
func EncodeStep(at sdk.Position, instruction string) *pb.TracedStep {
	return &pb.TracedStep{File: valid(at.File), Line: uint32(at.Line), Column: uint32(at.Column), Instruction: valid(instruction)}
}
