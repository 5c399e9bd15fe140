package ssa

import "github.com/esorun/esorun/internal/engine/ir"

// Narrowing makes 32-bit and 8-bit arithmetic such. A sum or a product needs only the low bits of its operands
// to get its own low bits right, and a comparison can be told to look at no others. So a value may stay
// unreduced, also around a loop, until something needs it exact.
//
//	loop: t1 = phi(t0, t3); t2 = t1 * 31; t3 = i32(t2); after: print(t3)
//	=>
//	loop: t1 = phi(t0, t2); t2 = t1 * 31; after: t4 = i32(t2); print(t4)
//
// The pass decides for a whole web: the reductions, phis and selections that feed each other. It goes ahead if
// the reductions that it drops run more often than those that it has to add.

func narrow(f *Function) {
	n := narrower{Function: f, defs: f.findDefinitions()}
	if !n.chooseWidth() {
		return
	}
	n.findFitting()
	n.findWebs()
	n.dissolveExactWebs()
	n.rewrite()
	cleanUp(f)
}

type narrower struct {
	*Function
	width ir.Type
	defs  definitions

	// These are by temporary.
	fits      []bool    // its exact value lies within the type
	parent    []int     // the webs, as a union-find structure
	isMember  []bool    // it is assigned by a reduction, a phi or a selection
	needsHigh []bool    // something reads more than its low bits
	gain      []float64 // of a web, at its root
}

func (n *narrower) root(temp int) int {
	for n.parent[temp] != temp {
		n.parent[temp] = n.parent[n.parent[temp]]
		temp = n.parent[temp]
	}
	return temp
}

// chooseWidth takes the type of the hottest reduction, since a language has one, and reports whether there is any.
func (n *narrower) chooseWidth() bool {
	hottest := 0.0
	for _, def := range n.defs {
		if def.instr != nil && def.instr.Op == ir.Wrap && def.block.Weight() > hottest {
			n.width, hottest = def.instr.Type, def.block.Weight()
		}
	}
	return hottest > 0
}

// findWebs groups the members, and weighs each web.
func (n *narrower) findWebs() {
	n.isMember = make([]bool, n.Temps)
	n.parent, n.gain = make([]int, n.Temps), make([]float64, n.Temps)
	for temp, def := range n.defs {
		n.parent[temp] = temp
		isReduction := def.instr != nil && def.instr.Op == ir.Wrap && def.instr.Type == n.width
		n.isMember[temp] = isReduction || n.fits[temp] && len(merged(def)) > 0
	}
	for temp, def := range n.defs {
		for _, arg := range merged(def) {
			if n.isMember[temp] && isTemp(arg) && n.isMember[arg.Index()] {
				n.parent[n.root(arg.Index())] = n.root(temp)
			}
		}
	}
	n.findHighUses()
	for temp, def := range n.defs {
		if n.isMember[temp] && len(merged(def)) == 0 {
			n.gain[n.root(temp)] += def.block.Weight()
		}
	}
	for _, block := range n.Blocks {
		isCharged := map[ir.Operand]bool{}
		n.forEachExactUse(block, func(operand *ir.Operand, _ int) {
			if isTemp(*operand) && n.isMember[operand.Index()] && !isCharged[*operand] {
				isCharged[*operand] = true
				n.gain[n.root(operand.Index())] -= block.Weight()
			}
		})
	}
}

// dissolveExactWebs makes ordinary values of the phis and selections whose webs stay exact. Nothing reduces
// them where they are used, so they need exact inputs.
func (n *narrower) dissolveExactWebs() {
	for temp, def := range n.defs {
		n.isMember[temp] = n.isMember[temp] && (n.gain[n.root(temp)] > 0 || len(merged(def)) == 0)
	}
	n.findHighUses()
}

// merged returns the values that a phi or a selection chooses between.
func merged(def definition) []ir.Operand {
	switch {
	case def.phi != nil:
		return def.phi.Args
	case def.instr != nil && def.instr.Op == ir.Select:
		return []ir.Operand{def.instr.C, def.instr.D}
	}
	return nil
}

func (n *narrower) operandFits(operand ir.Operand) bool {
	if value, isConst := n.Program.ConstValue(operand); isConst {
		return n.width.Wrap(value) == value
	}
	return n.fits[operand.Index()]
}

// findFitting takes from range analysis which values lie within the type. That widens a phi too far to tell,
// so a phi or selection counts as fitting until one of its values turns out not to.
func (n *narrower) findFitting() {
	analysis := analyseRanges(n.Function)
	analysis.walk()
	n.fits = make([]bool, n.Temps)
	for temp, def := range n.defs {
		n.fits[temp] = len(merged(def)) > 0 || analysis.ranges[temp].within(rangeOfType(n.width))
	}
	for hasChanged := true; hasChanged; {
		hasChanged = false
		for temp, def := range n.defs {
			for _, arg := range merged(def) {
				if n.fits[temp] && !n.operandFits(arg) {
					n.fits[temp], hasChanged = false, true
				}
			}
		}
	}
}

// findHighUses works backwards from the uses that need all bits, through the arithmetic that feeds them.
func (n *narrower) findHighUses() {
	n.needsHigh = make([]bool, n.Temps)
	for hasChanged := true; hasChanged; {
		hasChanged = false
		for id := len(n.Blocks) - 1; id >= 0; id-- {
			n.forEachExactUse(n.Blocks[id], func(operand *ir.Operand, _ int) {
				if isTemp(*operand) && !n.needsHigh[operand.Index()] {
					n.needsHigh[operand.Index()], hasChanged = true, true
				}
			})
		}
	}
}

// canCompareNarrowly reports whether a test gives the same on the low bits alone.
func (n *narrower) canCompareNarrowly(a ir.Operand, cond ir.Cond, b ir.Operand, current ir.Type) bool {
	isSigned := cond == ir.Less || cond == ir.LessEqual || cond == ir.Greater || cond == ir.GreaterEqual
	return current == ir.I64 && n.operandFits(a) && n.operandFits(b) && (n.width == ir.I32 || !isSigned)
}

// forEachExactUse visits the operands of a block that need all their bits, the last first. Each comes with the
// index of its instruction; the exit and the arguments for the next block's phis come after them all.
func (n *narrower) forEachExactUse(block *Block, visit func(operand *ir.Operand, index int)) {
	end := len(block.Instrs)
	if exit := &block.Exit; exit.Kind != ir.Branch || !n.canCompareNarrowly(exit.A, exit.Cond, exit.B, exit.Type) {
		visit(&exit.A, end)
		visit(&exit.B, end)
	}
	if len(block.Succs) == 1 && len(block.Succs[0].Phis) > 0 {
		index := block.Succs[0].PredIndex(block)
		for _, phi := range block.Succs[0].Phis {
			if n.wantsExactInputs(phi.Dst) {
				visit(&phi.Args[index], end)
			}
		}
	}
	for i := end - 1; i >= 0; i-- {
		in := &block.Instrs[i]
		for which, isExact := range n.exactInputs(in) {
			if isExact {
				visit(in.Inputs()[which], i)
			}
		}
	}
}

func (n *narrower) wantsExactInputs(result ir.Operand) bool {
	return n.needsHigh[result.Index()] && !n.isMember[result.Index()]
}

// exactInputs tells which of A, B, C and D need all their bits.
func (n *narrower) exactInputs(in *ir.Instr) [4]bool {
	switch in.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.And:
		isExact := n.wantsExactInputs(in.Dst)
		return [4]bool{isExact, isExact}
	case ir.Wrap:
		return [4]bool{in.Type.Size() > n.width.Size()}
	case ir.Poke, ir.Bump:
		return [4]bool{true, n.Program.Tape.Type.Size() > n.width.Size()}
	case ir.Compare, ir.Select:
		isWide := !n.canCompareNarrowly(in.A, in.Cond, in.B, in.Type)
		isExact := n.wantsExactInputs(in.Dst)
		return [4]bool{isWide, isWide, isExact, isExact}
	}
	return [4]bool{true, true, true, true}
}

// isLoose reports whether an operand is to stay unreduced.
func (n *narrower) isLoose(operand ir.Operand) bool {
	return isTemp(operand) && operand.Index() < len(n.isMember) && n.isMember[operand.Index()] && n.gain[n.root(operand.Index())] > 0
}

func (n *narrower) rewrite() {
	for _, block := range n.Blocks {
		// Each exact use of a loose value is to read a reduction that comes before the first of them.
		firstUse, uses := map[ir.Operand]int{}, []*ir.Operand(nil)
		n.forEachExactUse(block, func(operand *ir.Operand, index int) {
			if n.isLoose(*operand) {
				firstUse[*operand], uses = index, append(uses, operand)
			}
		})
		n.narrowInstrs(block)
		reductions, exact := make([][]ir.Instr, len(block.Instrs)+1), map[ir.Operand]ir.Operand{}
		for _, use := range uses {
			if exact[*use] == ir.None {
				exact[*use] = n.newTemp()
				at := firstUse[*use]
				reductions[at] = append(reductions[at], ir.Instr{Op: ir.Wrap, Type: n.width, Dst: exact[*use], A: *use, Pos: block.Exit.Pos})
			}
			*use = exact[*use]
		}
		var instrs []ir.Instr
		for i, in := range block.Instrs {
			instrs = append(append(instrs, reductions[i]...), in)
		}
		block.Instrs = append(instrs, reductions[len(block.Instrs)]...)
	}
}

// narrowInstrs drops the reductions of loose values, and narrows every comparison that was counted on to allow it.
func (n *narrower) narrowInstrs(block *Block) {
	for i := range block.Instrs {
		in := &block.Instrs[i]
		switch {
		case in.Op == ir.Wrap && n.isLoose(in.Dst):
			in.BecomeMove(in.A)
			n.Program.Remark("narrowing")
		case (in.Op == ir.Compare || in.Op == ir.Select) && n.canCompareNarrowly(in.A, in.Cond, in.B, in.Type):
			in.Type = n.width
		}
	}
	if exit := &block.Exit; exit.Kind == ir.Branch && n.canCompareNarrowly(exit.A, exit.Cond, exit.B, exit.Type) {
		exit.Type = n.width
	}
}
