package ssa

import (
	"context"
	"fmt"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/system/timelimit"
)

type pass struct {
	name string
	run  func(*Function)
}

// beforeSSA are the passes that still see temporaries with several assignments.
var beforeSSA = []pass{
	{"loop canonicalisation", canonicaliseLoops},
	{"scalar promotion", promoteTape},
}

var passes = []pass{
	{"SSA construction", construct},
	{"value numbering", numberValues},
	{"range folding", foldRanges},
	{"value numbering", numberValues},
	{"invariant motion", hoistInvariants},
	{"check hoisting", hoistChecks},
	{"division", reduceDivisions},
	{"narrowing", narrow},
	{"comparison combining", combineComparisons},
	{"instruction combining", combine},
	{"code sinking", sink},
}

// Optimise puts the functions into SSA form and runs the passes. It gives up between two of them if ctx has ended.
func (m *Module) Optimise(ctx context.Context) error {
	for _, f := range m.Functions {
		for _, pass := range beforeSSA {
			pass.run(f)
		}
		for _, pass := range passes {
			if err := timelimit.Check(ctx); err != nil {
				return err
			}
			pass.run(f)
			if !ir.VerifyPasses {
				continue
			}
			if err := f.verify(); err != nil {
				panic(fmt.Sprintf("after %s: %v\n%v", pass.name, err, f))
			}
		}
	}
	return nil
}
