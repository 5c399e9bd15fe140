package ssa

import "github.com/esorun/esorun/internal/engine/ir"

// SSA construction gives each assignment a temporary of its own, and adds phis where assignments meet. It
// looks each use up on demand, after Braun and others, "Simple and Efficient Construction of Static Single
// Assignment Form". The phis that turn out to be trivial are left to the clean-up.
//
//	b0: x = 0                       b0: t0 = 0
//	b1: x = x + 1; jump b1     =>   b1: t1 = phi(t0, t2); t2 = t1 + 1; jump b1

// construct puts a function into SSA form, or repairs that form after a pass has copied assignments.
func construct(f *Function) {
	c := constructor{f: f, needsRenaming: f.findRepeatedOrEscaping(), atEnd: map[placeOf]ir.Operand{}, atStart: map[placeOf]ir.Operand{}}
	for _, block := range f.Blocks {
		c.renameLocally(block)
	}
	for _, block := range f.Blocks {
		for _, phi := range block.Phis {
			for i, arg := range phi.Args {
				if c.isName(arg) {
					phi.Args[i] = c.valueAtEnd(block.Preds[i], arg)
				}
			}
		}
		block.forEachUse(func(operand *ir.Operand) {
			if c.isName(*operand) {
				*operand = c.valueAtStart(block, *operand)
			}
		})
	}
	cleanUp(f)
}

// findRepeatedOrEscaping marks the temporaries that are not assigned exactly once before all their uses.
func (f *Function) findRepeatedOrEscaping() []bool {
	isMarked, assignedIn := make([]bool, f.Temps), make([]*Block, f.Temps)
	for _, block := range f.Blocks {
		use := func(operand ir.Operand) {
			if isTemp(operand) && (assignedIn[operand.Index()] == nil || !assignedIn[operand.Index()].dominates(block)) {
				isMarked[operand.Index()] = true
			}
		}
		assign := func(operand ir.Operand) {
			if isTemp(operand) {
				isMarked[operand.Index()] = isMarked[operand.Index()] || assignedIn[operand.Index()] != nil
				assignedIn[operand.Index()] = block
			}
		}
		for _, phi := range block.Phis {
			assign(phi.Dst)
		}
		for i := range block.Instrs {
			for _, input := range block.Instrs[i].Inputs() {
				use(*input)
			}
			assign(block.Instrs[i].Dst)
		}
		use(block.Exit.A)
		use(block.Exit.B)
	}
	return isMarked
}

// placeOf is a name in a block.
type placeOf struct {
	block int32
	name  ir.Operand
}

type constructor struct {
	f              *Function
	needsRenaming  []bool // by temporary; those that do are the names
	atEnd, atStart map[placeOf]ir.Operand
}

func (c *constructor) isName(operand ir.Operand) bool {
	return isTemp(operand) && operand.Index() < len(c.needsRenaming) && c.needsRenaming[operand.Index()]
}

// renameLocally renames the block's assignments, and the uses that follow one of them.
func (c *constructor) renameLocally(block *Block) {
	use := func(operand *ir.Operand) {
		if !c.isName(*operand) {
			return
		}
		if value, isAssigned := c.atEnd[placeOf{int32(block.ID), *operand}]; isAssigned {
			*operand = value
		}
	}
	assign := func(operand *ir.Operand) {
		if c.isName(*operand) {
			value := c.f.newTemp()
			c.atEnd[placeOf{int32(block.ID), *operand}] = value
			*operand = value
		}
	}
	for i := range block.Phis {
		assign(&block.Phis[i].Dst)
	}
	for i := range block.Instrs {
		for _, input := range block.Instrs[i].Inputs() {
			use(input)
		}
		assign(&block.Instrs[i].Dst)
	}
	use(&block.Exit.A)
	use(&block.Exit.B)
}

func (c *constructor) valueAtEnd(block *Block, name ir.Operand) ir.Operand {
	if value, isAssigned := c.atEnd[placeOf{int32(block.ID), name}]; isAssigned {
		return value
	}
	return c.valueAtStart(block, name)
}

func (c *constructor) valueAtStart(block *Block, name ir.Operand) ir.Operand {
	place := placeOf{int32(block.ID), name}
	if value, isKnown := c.atStart[place]; isKnown {
		return value
	}
	switch len(block.Preds) {
	case 0:
		return c.f.Program.Const(0) // The name is dead on this path, so any value will do.
	case 1:
		value := c.valueAtEnd(block.Preds[0], name)
		c.atStart[place] = value
		return value
	}
	phi := Phi{Dst: c.f.newTemp(), Args: make([]ir.Operand, len(block.Preds))}
	c.atStart[place], block.Phis = phi.Dst, append(block.Phis, phi)
	for i, pred := range block.Preds {
		phi.Args[i] = c.valueAtEnd(pred, name)
	}
	return phi.Dst
}
