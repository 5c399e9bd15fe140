package ssa

import "github.com/esorun/esorun/internal/engine/ir"

// Instruction combining folds the addition of a constant into the offset of an access, or into another such
// addition. It comes last, since it hides values from the other passes.
//
//	t1 = t0 + 100; t2 = unchecked m[t1]   =>   t2 = unchecked m[t0+100]

// maxOffset keeps an offset, in bytes, within what an instruction can encode.
const maxOffset = 1 << 26

func combine(f *Function) {
	p, defs := f.Program, f.findDefinitions()
	canFold := func(block *Block, in *ir.Instr) (*ir.Instr, int64) {
		add := defs.madeBy(in.A, ir.Add)
		if add == nil || !takesOffset(in) || add.B.IsRegister() || defs.of(in.A).block.Loop != block.Loop {
			return nil, 0
		}
		addend, _ := p.ConstValue(add.B)
		if magnitude(addend) > maxOffset || magnitude(int64(in.Offset)) > maxOffset {
			return nil, 0
		}
		return add, addend
	}

	// An addition stays if something that runs as often needs it. Folding it then would only keep its operand live.
	stays := make([]bool, f.Temps)
	keep := func(operand ir.Operand, user *Block) {
		if def := defs.of(operand).block; def != nil && !user.IsRare && (def.Loop == nil || def.Loop.contains(user)) {
			stays[operand.Index()] = true
		}
	}
	for _, block := range f.Blocks {
		for _, phi := range block.Phis {
			for i, arg := range phi.Args {
				keep(arg, block.Preds[i])
			}
		}
		for i := range block.Instrs {
			in := &block.Instrs[i]
			add, _ := canFold(block, in)
			for which, input := range in.Inputs() {
				if which > 0 || add == nil {
					keep(*input, block)
				}
			}
		}
		keep(block.Exit.A, block)
		keep(block.Exit.B, block)
	}

	for _, block := range f.Blocks {
		for i := range block.Instrs {
			in := &block.Instrs[i]
			add, addend := canFold(block, in)
			if add == nil || stays[add.Dst.Index()] {
				continue
			}
			in.A = add.A
			if own, _ := p.ConstValue(in.B); in.Op == ir.Add {
				in.B = p.Const(own + addend)
			} else {
				in.Offset += int32(addend)
			}
			p.Remark("instruction combining")
		}
	}
	cleanUp(f)
}

// takesOffset reports whether a constant can be added to an instruction's A at no cost.
func takesOffset(in *ir.Instr) bool {
	switch in.Op {
	case ir.LoadUnchecked, ir.StoreUnchecked, ir.Peek, ir.Poke, ir.Bump:
		return true
	}
	return in.Op == ir.Add && !in.B.IsRegister()
}
