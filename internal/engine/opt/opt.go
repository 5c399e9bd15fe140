// Package opt improves IR programs and readies them for a back end.
//
// Each pass is one file and takes time in proportion to the program. None changes a program's
// output, its steps, or its error and that error's position. Only the place at which a limit is
// reached may be another.
package opt

import (
	"context"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Pass rewrites a program in place.
type Pass func(*ir.Program)

// Optimise runs the optional passes, and gives up between two of them if ctx has ended.
func Optimise(ctx context.Context, p *ir.Program) error {
	for _, pass := range []Pass{
		Specialise, Sweep, Merge, // resolve dispatch on known values, then drop what only served it
		Floors, Inline, Merge, Fold, Merge, Sweep,
		Speculate, Merge, Rotate, Merge, Fold, Sweep,
	} {
		if err := ctx.Err(); err != nil {
			return err
		}
		pass(p)
	}
	return nil
}

// Finish runs the passes that a back end needs. No other pass may follow, since temporaries are then
// assigned more than once.
func Finish(p *ir.Program) {
	Layout(p)
	PoolTemps(p)
}
