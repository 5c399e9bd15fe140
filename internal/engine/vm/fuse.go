package vm

import "github.com/esorun/esorun/internal/engine/ir"

// A dispatch costs more than most instructions do, so the common runs of them become one.

// fuse returns one instruction for the first few, and their number, which is 0 if there is none.
func (l *linker) fuse(instrs []ir.Instr) (out instr, count int) {
	if len(instrs) < 2 {
		return out, 0
	}
	first, second := &instrs[0], &instrs[1]
	step, stepIsConst := l.program.ConstValue(first.B)
	stored, storesConst := l.program.ConstValue(second.B)
	reaches := second.Op == ir.Reach && second.A == first.Dst
	switch {
	case first.Op == ir.Seek && reaches:
		return l.plain(first), 2
	case first.Op == ir.Add && stepIsConst && reaches:
		out = l.plain(first)
		out.op, out.n = opAdvance, step
		return out, 2
	case first.Op == ir.Peek && second.Op == ir.Poke && storesConst && stored == 0 &&
		second.A == first.A && second.Offset == first.Offset && first.Dst != first.A:
		out = l.plain(first)
		out.op = opTake
		return out, 2
	}
	return l.fuseLine(instrs)
}

// fuseLine takes a product with a constant, a sum with one, or both, and the write of the result to the tape.
func (l *linker) fuseLine(instrs []ir.Instr) (out instr, count int) {
	result := instrs[0].Dst
	source, factor, addend := instrs[0].A, int32(1), int32(0)
	if constant, ok := l.small(instrs[0].B); ok && instrs[0].Op == ir.Mul {
		factor, count = constant, 1
	} else if constant, ok := l.small(instrs[0].A); ok && instrs[0].Op == ir.Sub {
		source, factor, addend, count = instrs[0].B, -1, constant, 1
	}
	if in := &instrs[count]; in.Op == ir.Add && addend == 0 && (count == 0 || in.A == result && in.Dst == result) {
		if constant, ok := l.small(in.B); ok {
			addend, count = constant, count+1
		}
	}
	if count == 0 || count == len(instrs) {
		return out, 0
	}
	write := &instrs[count]
	if write.Op != ir.Poke && write.Op != ir.Bump || write.B != result || write.A == result {
		return out, 0
	}
	out = l.plain(write)
	out.op += opPokeLine - opPoke
	out.dst, out.b, out.factor, out.addend = out.b, l.input(source), factor, addend
	return out, count + 1
}

func (l *linker) small(operand ir.Operand) (int32, bool) {
	value, isConst := l.program.ConstValue(operand)
	return int32(value), isConst && value == int64(int32(value))
}

// withoutTapeTest splits off a block's last instruction, if that only fetches an element for its exit
// to compare with zero.
func withoutTapeTest(block *ir.Block, p *ir.Program) (rest []ir.Instr, test *ir.Instr) {
	exit, last := &block.Exit, len(block.Instrs)-1
	value, isConst := p.ConstValue(exit.B)
	if last < 0 || exit.Kind != ir.Branch || !exit.Cond.TestsEquality() || !isConst || value != 0 || exit.A.Kind() != ir.Temp {
		return block.Instrs, nil
	}
	if test = &block.Instrs[last]; test.Op != ir.Peek || test.Dst != exit.A {
		return block.Instrs, nil
	}
	return block.Instrs[:last], test
}

func (l *linker) tapeTest(test *ir.Instr, exit *ir.Exit) {
	out := l.plain(test)
	out.op = opIfTape
	l.emitJump(out, exit, exit.Choose(1, 0), exit.Choose(0, 0))
}

var pairs = []struct{ first, second, both opcode }{
	{opTake, opBump, opTakeThenBump},
	{opTake, opBumpLine, opTakeThenBumpLine},
	{opBump, opIfTape, opBumpThenIfTape},
	{opAdvance, opIfTape, opAdvanceThenIfTape},
	{opSeek, opIfTape, opSeekThenIfTape},
	{opAdd, opWrap32, opAddThenWrap32},
	{opAdd, opAdd, opAddThenAdd},
	{opAdd, opIfLess, opAddThenIfLess},
	{opAdd, opIfAtLeast, opAddThenIfAtLeast},
}

// pairUp leaves the second instruction of each pair as it is, so a jump may still lead there.
func pairUp(instrs []instr) {
	for i := range instrs[1:] {
		first, second := &instrs[i], &instrs[i+1]
		for _, pair := range pairs {
			if first.op == pair.first && second.op == pair.second && (second.ticks == 0 || pair.both >= opAddThenIfLess) {
				first.op = pair.both
				break
			}
		}
	}
}
