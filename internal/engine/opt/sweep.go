package opt

import "github.com/esorun/esorun/internal/engine/ir"

// Sweep removes the instructions whose results nothing reads.
func Sweep(p *ir.Program) {
	dropUnreachable(p)
	s := sweeper{tracker: newTracker(p), tempIsRead: make([]bool, p.Temps)}
	for id, live := range s.tracker.live() {
		s.live = live
		s.sweep(p.Blocks[id])
	}
}

// sweeper walks a block backwards, and knows what is read later than where it stands.
type sweeper struct {
	tracker
	live       registerSet
	tempIsRead []bool
}

func (s *sweeper) sweep(block *ir.Block) {
	for _, input := range block.Exit.Inputs() {
		s.live |= s.setOf(*input)
		s.noteTemp(*input)
	}
	firstKept := len(block.Instrs)
	for i := firstKept - 1; i >= 0; i-- {
		in := &block.Instrs[i]
		if !in.Op.HasEffect() && s.isDead(in.Dst) {
			continue
		}
		s.live = s.live&^s.setOf(in.Dst) | s.readBy(in)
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
		return !s.tempIsRead[register.Index()]
	}
	return s.setOf(register)&^s.live != 0
}

func (s *sweeper) noteTemp(operand ir.Operand) {
	if operand.Kind() == ir.Temp {
		s.tempIsRead[operand.Index()] = true
	}
}
