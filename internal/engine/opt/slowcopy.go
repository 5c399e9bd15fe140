package opt

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// The slow copy is the program as it was before cell promotion speculated. A guard that fails in the fast
// copy stores the promoted cells, and goes on at the same instruction of the slow copy, for the rest of the
// run. Calls that the fast copy has made are still in progress then, so it asks after each whether that
// has happened.

// guard is what the fast copy assumes: it leaves if A Cond B.
type guard struct {
	a      ir.Operand
	offset int32 // to add to a
	cond   ir.Cond
	b      int64
}

// guardsOf returns what the fast copy assumes of an instruction.
func (m *promotion) guardsOf(in *ir.Instr) []guard {
	if in.Op == ir.Trap && m.program.Faults[in.Ref].BoundsCells && in.Cond == ir.AboveEqual && m.hasHigh && m.low < m.high {
		// This one test settles the trap, and both guards of the access that follows.
		return []guard{{a: in.A, offset: int32(-m.low), cond: ir.AboveEqual, b: m.high - m.low}}
	}
	if !in.Op.AccessesMemory() {
		return nil
	}
	var guards []guard
	isCells, isZero := in.Ref == ir.CellMemory, m.isAssumedZero(in)
	isSparse := m.program.Memories[in.Ref].Sparse != nil
	if m.low > 0 && (isCells || isSparse && in.A.IsRegister()) {
		guards = append(guards, guard{a: in.A, offset: in.Offset, cond: ir.Less, b: m.low})
	}
	if m.hasHigh && isCells {
		guards = append(guards, guard{a: in.A, offset: in.Offset, cond: ir.GreaterEqual, b: m.high})
	}
	if value, isConst := m.program.ConstValue(in.B); isZero && in.Op.Stores() && (!isConst || value != 0) {
		guards = append(guards, guard{a: in.B, cond: ir.NotEqual})
	}
	return guards
}

// isAssumedZero reports whether an access is to an element of a sparse memory that is expected to be zero.
func (m *promotion) isAssumedZero(access *ir.Instr) bool {
	sparse := m.program.Memories[access.Ref].Sparse
	if sparse == nil || m.low == 0 {
		return false
	}
	base, isConst := m.program.ConstValue(access.A)
	if address := base + int64(access.Offset); isConst && address < m.low {
		return !sparse.NonZero[address]
	}
	return !sparse.InArrays
}

// fastCopier builds the fast copy.
type fastCopier struct {
	*promotion
	ir.Builder
	copier copier
	fast   []*ir.Block // by the ID of the slow block

	// resume is 0 in the fast copy. A guard that fails sets it to its case in the switch that ends fallBack.
	resume   ir.Operand
	fallBack *ir.Block
	carriers *flow.Liveness // in the slow copy
}

// makeFastCopy returns the block that the fast copy starts with.
func (m *promotion) makeFastCopy() *ir.Block {
	p := m.program
	var carriers []ir.Operand
	for _, block := range p.Blocks {
		m.splitAtGuards(block, &carriers)
	}
	slow := slices.Clone(p.Blocks)
	c := fastCopier{promotion: m, Builder: ir.Builder{Program: p}, copier: newCopier(p), resume: p.NewVariable("resume")}
	c.carriers = flow.FindLiveness(p, carriers)
	c.fallBack = p.NewBlock()
	c.Block, c.fallBack.Heat = c.fallBack, ir.SlowCopy
	for _, cell := range m.cells {
		c.Move(cell, m.variables[cell])
	}
	c.End(ir.Exit{Kind: ir.Switch, A: c.resume, Next: p.NewBlock()})
	c.fallBack.Exit.Next.Heat = ir.SlowCopy

	firstFast := len(p.Blocks)
	for range slow {
		c.fast = append(c.fast, p.NewBlock())
	}
	for _, block := range slow {
		c.copyBlock(block)
		block.Heat = ir.SlowCopy
	}
	m.renameAll(p.Blocks[firstFast:])
	return c.fast[0]
}

func (c *fastCopier) copyBlock(slow *ir.Block) {
	c.Block = c.fast[slow.ID]
	if len(slow.Instrs) > 0 {
		c.Pos = slow.Instrs[0].Pos
		for _, g := range c.guardsOf(&slow.Instrs[0]) {
			c.emitGuard(g, slow)
		}
	}
	block := c.Block
	c.copier.appendCopy(block, slow)
	block.Instrs = slices.DeleteFunc(block.Instrs, func(in ir.Instr) bool { return in.Op.Stores() && c.isAssumedZero(&in) })
	for i := range block.Instrs {
		if in := &block.Instrs[i]; in.Op.Loads() && c.isAssumedZero(in) {
			in.BecomeMove(c.Const(0))
			c.Remark("sparse memory")
		}
	}
	for edge := range block.Exit.EdgeCount() {
		*block.Exit.Edge(edge) = c.fast[(*block.Exit.Edge(edge)).ID]
	}
	if isCall(block) {
		c.Block, c.Pos = c.NewBlock(), block.Exit.Pos
		c.Branch(c.resume, ir.NotEqual, c.Const(0), slow.Exit.Next, block.Exit.Next)
		block.Exit.Next = c.Block
	}
}

func (c *fastCopier) emitGuard(g guard, slow *ir.Block) {
	failed, passed := c.NewBlock(), c.NewBlock()
	tested := g.a
	if g.offset != 0 {
		tested = c.Binary(ir.Add, g.a, c.Const(int64(g.offset)))
	}
	c.Branch(tested, g.cond, c.Const(g.b), failed, passed)

	cases := &c.fallBack.Exit.Cases
	number := int64(len(*cases) + 1)
	*cases = append(*cases, ir.Case{Value: number, To: slow})
	c.Block, failed.Heat = failed, ir.Rare
	c.Move(c.resume, c.Const(number))
	// All guards share fallBack, so a carrier that only another guard needs would stay live here.
	for bit, carrier := range c.carriers.Tracked {
		if c.carriers.In[slow.ID]&(1<<bit) == 0 {
			c.Move(carrier, c.Const(0))
		}
	}
	c.Jump(c.fallBack)
	c.Block = passed
}

// splitAtGuards starts a new block at each instruction that needs a guard, so that the slow copy can be
// entered there. A temporary that then outlives its block becomes one of the carriers, which are variables.
func (m *promotion) splitAtGuards(block *ir.Block, carriers *[]ir.Operand) {
	var cuts []int
	for i := range block.Instrs {
		if i > 0 && len(m.guardsOf(&block.Instrs[i])) > 0 {
			cuts = append(cuts, i)
		}
	}
	m.carryTemps(block, cuts, carriers)
	for _, cut := range slices.Backward(cuts) {
		rest := m.program.NewBlock()
		rest.Instrs, rest.Exit = block.Instrs[cut:], block.Exit
		block.Instrs, block.Exit = slices.Clip(block.Instrs[:cut]), ir.Exit{Kind: ir.Jump, To: rest, Pos: rest.Instrs[0].Pos}
	}
}

func (m *promotion) carryTemps(block *ir.Block, cuts []int, carriers *[]ir.Operand) {
	inputsAt := func(i int) []*ir.Operand {
		if i == len(block.Instrs) {
			inputs := block.Exit.Inputs()
			return inputs[:]
		}
		inputs := block.Instrs[i].Inputs()
		return inputs[:]
	}
	lastUse := map[ir.Operand]int{}
	for i := range len(block.Instrs) + 1 {
		for _, input := range inputsAt(i) {
			lastUse[*input] = i
		}
	}

	carrierOf := map[ir.Operand]ir.Operand{}
	var busyUntil []int // by index in carriers
	for i := range len(block.Instrs) + 1 {
		for _, input := range inputsAt(i) {
			if carrier, isCarried := carrierOf[*input]; isCarried {
				*input = carrier
			}
		}
		for len(cuts) > 0 && cuts[0] <= i {
			cuts = cuts[1:]
		}
		if len(cuts) == 0 {
			continue
		}
		dst := &block.Instrs[i].Dst
		if dst.Kind() != ir.Temp || lastUse[*dst] < cuts[0] {
			continue
		}
		free := slices.IndexFunc(busyUntil, func(until int) bool { return until <= i })
		if free < 0 {
			free, busyUntil = len(busyUntil), append(busyUntil, 0)
		}
		if free == len(*carriers) {
			*carriers = append(*carriers, m.program.NewVariable("carrier"))
		}
		busyUntil[free], carrierOf[*dst] = lastUse[*dst], (*carriers)[free]
		*dst = (*carriers)[free]
	}
}
