// Package regalloc assigns registers, and knows of a processor only how many it has.
//
// Its result is an ordinary IR program. The first temporaries stand for the registers, and the others for
// spill slots; a back end must take either wherever an instruction has an operand.
//
// Between functions a fixed convention holds: the hottest few variables are pinned to the first registers,
// and the others lie in their own slots. Cold code follows it throughout (local.go). A function is allocated
// in four steps:
//
//  1. liveness.go finds the live range of each value.
//  2. webs.go coalesces the values that phis and copies connect into webs, where their ranges do not overlap.
//  3. assign.go splits each web at the borders of loops, and gives the pieces registers, the hottest first.
//  4. resolve.go rewrites the instructions, and adds moves on the edges where a value changes its place.
package regalloc

import (
	"github.com/esorun/esorun/internal/engine/ssa"
)

// minUnpinned is how many registers the convention leaves to temporaries.
const minUnpinned = 3

// Allocate allocates a module for that many registers, and puts its functions back into its program.
func Allocate(m *ssa.Module, registers int) {
	p := m.Program
	for _, usage := range m.Variables[:min(len(m.Variables), max(registers-minUnpinned, 0))] {
		p.Pinned = append(p.Pinned, usage.Register)
	}
	PoolTemps(p)
	p.Temps = max(p.Temps, registers)
	for _, f := range m.Functions {
		a := allocator{Function: f, variables: m.Liveness, registers: registers}
		a.findRanges()
		a.coalesce()
		a.assign()
		a.rewrite()
	}
}
