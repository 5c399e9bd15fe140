package wire

import (
	"github.com/esorun/esorun/internal/debug"
	pb "github.com/esorun/esorun/proto/esorun/v1"
	"github.com/esorun/esorun/sdk"
)

var moveKinds = map[debug.MoveKind]pb.MoveKind{
	debug.Step:            pb.MoveKind_MOVE_KIND_STEP,
	debug.Next:            pb.MoveKind_MOVE_KIND_NEXT,
	debug.Continue:        pb.MoveKind_MOVE_KIND_CONTINUE,
	debug.Back:            pb.MoveKind_MOVE_KIND_BACK,
	debug.Finish:          pb.MoveKind_MOVE_KIND_FINISH,
	debug.Until:           pb.MoveKind_MOVE_KIND_UNTIL,
	debug.ReverseContinue: pb.MoveKind_MOVE_KIND_REVERSE_CONTINUE,
}

// EncodeMove writes a move of the debugger.
func EncodeMove(m debug.Move) *pb.Move {
	return &pb.Move{
		Kind: moveKinds[m.Kind], Count: m.Count, Breakpoints: encodeSites(m.Breakpoints), Watches: mapSlice(m.Watches, ValidUTF8),
		Guards: mapSlice(m.Guards, func(g debug.Guard) *pb.Guard {
			return &pb.Guard{Sites: encodeSites(g.Sites), Condition: ValidUTF8(g.Condition), Skip: g.Skip, From: g.From}
		}),
	}
}

// DecodeMove reads what [EncodeMove] wrote. An unknown kind is a step.
func DecodeMove(m *pb.Move) debug.Move {
	return debug.Move{
		Kind: keyOf(moveKinds, m.GetKind()), Count: m.GetCount(), Breakpoints: decodeSites(m.GetBreakpoints()), Watches: m.GetWatches(),
		Guards: mapSlice(m.GetGuards(), func(g *pb.Guard) debug.Guard {
			return debug.Guard{Sites: decodeSites(g.GetSites()), Condition: g.GetCondition(), Countdown: debug.Countdown{Skip: g.GetSkip(), From: g.GetFrom()}}
		}),
	}
}

func encodeSites(sites []sdk.Site) []int64 {
	return mapSlice(sites, func(site sdk.Site) int64 { return int64(site) })
}

func decodeSites(sites []int64) []sdk.Site {
	return mapSlice(sites, func(site int64) sdk.Site { return sdk.Site(site) })
}

// EncodePause writes a pause.
func EncodePause(p debug.Pause) *pb.Pause {
	return &pb.Pause{
		Steps: p.Steps, Site: int64(p.Site), Position: encodePosition(p.Position), Origin: EncodeDiagnostics(p.Origin),
		Calls: mapSlice(p.Calls, encodePosition), HasEarlierCalls: p.HasEarlierCalls, State: EncodeState(p.State),
		Changes: mapSlice(p.Changes, func(c debug.Change) *pb.Change {
			return &pb.Change{Name: ValidUTF8(c.Name), OldValue: ValidUTF8(c.Old), NewValue: ValidUTF8(c.New)}
		}),
		Tallies:     mapSlice(p.Tallies, func(t debug.Tally) *pb.Tally { return &pb.Tally{Skip: t.Skip, From: t.From, StoppedAt: t.StoppedAt} }),
		Interrupted: p.Interrupted, Ended: p.Ended, Failure: EncodeFailure(p.Failure), Routines: mapSlice(p.Routines, ValidUTF8),
		Instruction: ValidUTF8(p.Instruction),
	}
}

// DecodePause reads a pause, and completes from the program the positions that lie in it.
func DecodePause(p *pb.Pause, program sdk.Source) debug.Pause {
	decodePosition := positionsIn(program)
	return debug.Pause{
		Steps: p.GetSteps(), Site: sdk.Site(p.GetSite()), Position: decodePosition(p.GetPosition()), Origin: DecodeDiagnostics(p.GetOrigin(), program),
		Calls: mapSlice(p.GetCalls(), decodePosition), HasEarlierCalls: p.GetHasEarlierCalls(), State: DecodeState(p.GetState()),
		Changes: mapSlice(p.GetChanges(), func(c *pb.Change) debug.Change {
			return debug.Change{Name: c.GetName(), Old: c.GetOldValue(), New: c.GetNewValue()}
		}),
		Tallies: mapSlice(p.GetTallies(), func(t *pb.Tally) debug.Tally {
			return debug.Tally{Countdown: debug.Countdown{Skip: t.GetSkip(), From: t.GetFrom()}, StoppedAt: t.GetStoppedAt()}
		}),
		Interrupted: p.GetInterrupted(), Ended: p.GetEnded(), Failure: DecodeFailure(p.GetFailure(), program), Routines: p.GetRoutines(),
		Instruction: p.GetInstruction(),
	}
}

// EncodeLocation writes the result of a search for a breakpoint.
func EncodeLocation(b debug.Location, failure *pb.Failure) *pb.FindBreakpointResponse {
	return &pb.FindBreakpointResponse{Position: encodePosition(b.Position), Sites: encodeSites(b.Sites), Failure: failure}
}

// DecodeLocation reads what [EncodeLocation] wrote, less the failure.
func DecodeLocation(response *pb.FindBreakpointResponse, program sdk.Source) debug.Location {
	return debug.Location{Position: positionsIn(program)(response.GetPosition()), Sites: decodeSites(response.GetSites())}
}

// EncodeStep writes an instruction for a trace.
func EncodeStep(at sdk.Position, instruction string) *pb.TracedStep {
	return &pb.TracedStep{File: ValidUTF8(at.File), Line: uint32(at.Line), Column: uint32(at.Column), Instruction: ValidUTF8(instruction)}
}
