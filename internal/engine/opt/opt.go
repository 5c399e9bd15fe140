// Package opt holds the passes that work on a whole IR program, in the form that front ends emit.
//
// They shape its control flow and fold within blocks, and each takes time in proportion to the program.
// That is all that the portable VM needs. For generated code, package ssa goes on from here.
//
// No pass changes a program's output, its steps, or its error and that error's position. Only the
// if-conversion in [Shared] may change the place at which a limit is reached, so all back ends agree on that too.
package opt

import (
	"context"
	"fmt"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/system/timelimit"
)

// Pass rewrites a program in place.
type Pass struct {
	Name string
	Run  func(*ir.Program)
}

// Pipeline is a list of passes, in order.
type Pipeline struct {
	Passes      []Pass
	isAllocated bool // it follows register allocation
}

var (
	threading   = Pass{"jump threading", threadJumps}
	simplifying = Pass{"control-flow simplification", simplifyCFG}
	folding     = Pass{"local folding", foldBlocks}
	deadCode    = Pass{"dead-code elimination", eliminateDeadCode}
	unrolling   = Pass{"loop unrolling", unrollLoops}
	tickSinking = Pass{"tick sinking", sinkTicks}
	layout      = Pass{"block layout", layOut}
)

// The pipelines. An optimised program goes through Shared, and then through ForInterpreter, or through
// ForCompiler, package ssa, register allocation and AfterAllocation. Any other needs only Layout.
var (
	Shared = Pipeline{Passes: []Pass{
		threading, deadCode, simplifying, // Resolve dispatch on known values, and drop what only served it.
		{"stack-depth analysis", removeUnderflowChecks},
		{"inlining", inlineCalls},
		folding, simplifying, deadCode,
		{"if-conversion", convertIfs},
		{"tick merging", mergeTicks},
	}}
	ForInterpreter = Pipeline{Passes: []Pass{
		{"loop rotation", rotateLoops}, simplifying, folding, deadCode, layout,
	}}
	ForCompiler = Pipeline{Passes: []Pass{
		{"cell promotion", promoteCells},
		{"constant globals", propagateGlobals},
	}}
	AfterAllocation = Pipeline{isAllocated: true, Passes: []Pass{
		simplifying,
		{"loop rotation", rotateAllocatedLoops},
		{"tail duplication", duplicateDispatch},
		unrolling, tickSinking, layout,
	}}
	// Rotation and tail duplication give a loop several ways in, which WebAssembly has no branches for.
	AfterAllocationStructured = Pipeline{isAllocated: true, Passes: []Pass{simplifying, unrolling, tickSinking, layout}}

	Layout = Pipeline{Passes: []Pass{layout}}
)

// Run runs the pipelines in order, and gives up between two passes if ctx has ended.
func Run(ctx context.Context, p *ir.Program, pipelines ...Pipeline) error {
	for _, pipeline := range pipelines {
		if err := pipeline.run(ctx, p); err != nil {
			return err
		}
	}
	return nil
}

func (l Pipeline) run(ctx context.Context, p *ir.Program) error {
	for _, pass := range l.Passes {
		if err := timelimit.Check(ctx); err != nil {
			return err
		}
		pass.Run(p)
		flow.FreeTables(p)
		if !ir.VerifyPasses {
			continue
		}
		if err := p.Verify(l.isAllocated); err != nil {
			panic(fmt.Sprintf("after %s: %v", pass.Name, err))
		}
	}
	return nil
}
