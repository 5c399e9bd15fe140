package ir

import "slices"

// Steps returns how many steps a [Tick] counts.
func (in *Instr) Steps() int64 { return 1 + int64(in.Offset) }

// StepPos returns the position of one of the steps of a [Tick], counted from 0.
func (p *Program) StepPos(tick *Instr, step int64) Pos { return p.stepsOf(tick)[step] }

func (p *Program) stepsOf(tick *Instr) []Pos {
	if tick.Offset == 0 {
		return []Pos{tick.Pos}
	}
	start, _ := p.ConstValue(tick.A)
	return p.mergedSteps[start:][:tick.Steps()]
}

// MergeTicks makes one [Tick] count the steps of a later one too. Each step keeps its position.
func (p *Program) MergeTicks(into, later *Instr) {
	start, _ := p.ConstValue(into.A)
	if into.Offset == 0 || int(start+into.Steps()) != len(p.mergedSteps) {
		own := slices.Clone(p.stepsOf(into))
		into.A, p.mergedSteps = p.Const(int64(len(p.mergedSteps))), append(p.mergedSteps, own...)
	}
	p.mergedSteps = append(p.mergedSteps, p.stepsOf(later)...)
	into.Offset += int32(later.Steps())
}
