// Package profile counts how often each instruction of a program runs, in any language that is an [sdk.Tracer].
//
// It counts instructions and not time, so a run gives the same profile on any machine. To see every one would
// take a call of an [sdk.StepFunc] each. So only the first [ExactInstructions] are counted one by one. The rest are
// sampled, and an [sdk.Skipper] passes over those in between at full speed.
package profile

import (
	"context"
	"io"

	"github.com/esorun/esorun/sdk"
)

// Profile tells where a run has spent its instructions.
type Profile struct {
	Files   []sdk.Source // the first is the program
	Places  []Place
	Stacks  []Stack // the first has no calls
	Samples []Sample

	// Exact is how many instructions were counted one by one. If there are more, the counts are estimates, and
	// only their sum is exact.
	Exact int64
}

// Place is an instruction that has run, or a call that was in progress. The instructions of one use of a macro
// are several places with one offset.
type Place struct {
	File    int // an index into Files
	Offset  int // in bytes
	Routine string

	// Hidden is the instruction, if it is among the hottest and the source does not show it.
	Hidden string
}

// Stack is the calls that were in progress.
type Stack struct {
	Calls []int // indexes into Places, the innermost first
	IsCut bool  // there were earlier ones
}

// Sample is how often a place has run under a stack. Each is an index.
type Sample struct {
	Place, Stack int
	Count        int64
}

// Instructions returns how many the run has started.
func (p *Profile) Instructions() (total int64) {
	for _, sample := range p.Samples {
		total += sample.Count
	}
	return total
}

// Counts returns how often each place has run.
func (p *Profile) Counts() []int64 {
	counts := make([]int64, len(p.Places))
	for _, sample := range p.Samples {
		counts[sample.Place] += sample.Count
	}
	return counts
}

// Request asks a host for a run with a profile.
type Request struct {
	Source    sdk.Source
	Args      []string
	Input     io.Reader
	Output    io.Writer
	WithCalls bool // as in a [Subject]
}

// Subject is what is to be profiled.
type Subject struct {
	Source    sdk.Source
	Program   sdk.Traceable
	Run       sdk.TracedRun // of Program, and not yet started
	WithCalls bool          // costs a walk of the stack for each sample
}

// Record runs a program to its end. There is a profile also if the run fails or is stopped.
func Record(ctx context.Context, subject Subject) (*Profile, sdk.Stats, error) {
	r := newRecorder(ctx, subject)
	stats, err := subject.Run.Run(ctx, r.step)
	return r.finish(), stats, err
}
