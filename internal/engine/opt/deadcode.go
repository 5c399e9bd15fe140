package opt

import (
	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Dead-code elimination removes the instructions whose results nothing reads.
//
//	x = 1; y = 2; print(y)   =>   y = 2; print(y)

func eliminateDeadCode(p *ir.Program) {
	flow.DropUnreachable(p)
	s := sweeper{Liveness: flow.FindLiveness(p, assignedRegisters(p)), isTempRead: make([]bool, p.Temps)}
	for _, block := range p.Blocks {
		s.sweep(block)
	}
}

// assignedRegisters returns the first variables and cells that are assigned, as many as liveness can track.
func assignedRegisters(p *ir.Program) []ir.Operand {
	var registers []ir.Operand
	isListed := make([]bool, len(p.Variables)+p.Cells)
	for _, block := range p.Blocks {
		for i := range block.Instrs {
			dst := block.Instrs[i].Dst
			index := p.GlobalIndex(dst)
			if index < 0 || isListed[index] {
				continue
			}
			isListed[index], registers = true, append(registers, dst)
			if len(registers) == min(flow.MaxTracked, len(isListed)) {
				return registers
			}
		}
	}
	return registers
}

// sweeper walks each block backwards, and knows what is read later than where it stands.
type sweeper struct {
	*flow.Liveness
	live       flow.Set
	isTempRead []bool
}

func (s *sweeper) sweep(block *ir.Block) {
	s.live = s.Out[block.ID]
	for _, input := range block.Exit.Inputs() {
		s.live |= s.SetOf(*input)
		s.noteTemp(*input)
	}
	firstKept := len(block.Instrs)
	for i := firstKept - 1; i >= 0; i-- {
		in := &block.Instrs[i]
		if !in.Op.HasEffect() && s.isDead(in.Dst) {
			continue
		}
		s.live = s.live&^s.SetOf(in.Dst) | s.ReadBy(in)
		for _, input := range in.Inputs() {
			s.noteTemp(*input)
		}
		firstKept--
		block.Instrs[firstKept] = *in
	}
	block.Instrs = block.Instrs[firstKept:]
}

func (s *sweeper) isDead(register ir.Operand) bool {
	if register.Kind() == ir.Temp {
		return !s.isTempRead[register.Index()]
	}
	return s.SetOf(register)&^s.live != 0
}

func (s *sweeper) noteTemp(operand ir.Operand) {
	if operand.Kind() == ir.Temp {
		s.isTempRead[operand.Index()] = true
	}
}
