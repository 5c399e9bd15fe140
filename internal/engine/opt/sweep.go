package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
)

// Sweep removes the instructions whose results nothing reads.
func Sweep(p *ir.Program) {
	dropUnreachable(p)
	s := sweeper{program: p, tempIsRead: make([]bool, p.Temps), overwrittenIn: make([]int, p.Cells)}
	for id, live := range liveVariables(p) {
		s.liveVariables = live
		s.sweep(p.Blocks[id])
	}
}

// sweeper walks a block backwards, and knows what is read later than where it stands.
type sweeper struct {
	program       *ir.Program
	liveVariables variableSet
	tempIsRead    []bool

	// A cell is dead if it is assigned again within the same stretch. A stretch ends wherever all
	// cells can be seen: at the block's exit, at a load from their memory, and where the run may stop.
	stretch       int
	overwrittenIn []int
}

func (s *sweeper) sweep(block *ir.Block) {
	s.stretch++
	for _, input := range block.Exit.Inputs() {
		s.noteRead(*input)
	}
	firstKept := len(block.Instrs)
	for _, in := range slices.Backward(block.Instrs) {
		if !in.Op.MayStop() && s.isDead(in.Dst) {
			continue
		}
		s.noteAssigned(in.Dst)
		if in.Op.MayStop() || in.Op == ir.Load && s.program.HasCellsIn(in.Ref) {
			s.stretch++
		}
		for _, input := range in.Inputs() {
			s.noteRead(*input)
		}
		firstKept--
		block.Instrs[firstKept] = in
	}
	block.Instrs = block.Instrs[firstKept:]
}

func (s *sweeper) isDead(register ir.Operand) bool {
	switch register.Kind() {
	case ir.Temp:
		return !s.tempIsRead[register.Index()]
	case ir.Cell:
		return s.overwrittenIn[register.Index()] == s.stretch
	}
	return !s.program.KeepsState && setOf(register)&^s.liveVariables != 0
}

func (s *sweeper) noteAssigned(register ir.Operand) {
	if register.Kind() == ir.Cell {
		s.overwrittenIn[register.Index()] = s.stretch
	}
	s.liveVariables &^= setOf(register)
}

func (s *sweeper) noteRead(operand ir.Operand) {
	switch operand.Kind() {
	case ir.Temp:
		s.tempIsRead[operand.Index()] = true
	case ir.Cell:
		s.overwrittenIn[operand.Index()] = 0
	}
	s.liveVariables |= setOf(operand)
}
