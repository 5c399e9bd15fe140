package opt

import (
	"slices"
	"strconv"

	"github.com/esorun/esorun/internal/engine/flow"
	"github.com/esorun/esorun/internal/engine/ir"
)

// Cell promotion turns the hottest cells into variables, which can live in registers.
//
// That is plain where no computed address can name a cell. Otherwise the pass speculates that none will name
// a promoted one, and that sparse memories stay as their front end expects. It guards each access, and keeps
// the program as it was for a slow copy: see slowcopy.go. Range analysis later removes most guards.
//
//	c0 = c0 + 1          v0 = v0 + 1
//	cells[c0] = 7   =>   if v0 < 1 then (c0 = v0; go on in the slow copy)
//	                     cells[v0] = 7

// Bounds on cell promotion.
const (
	maxPromotedCells = flow.MaxTracked - 16 // The rest of a liveness set is for variables.
	maxCopiedProgram = 10_000               // instructions
	foldingRounds    = 3                    // Each guard that folds joins two blocks, which may let the next one fold.
)

// promotion is the choice of cells, and what it assumes of computed addresses.
type promotion struct {
	program   *ir.Program
	cells     []ir.Operand
	variables map[ir.Operand]ir.Operand // by cell

	// A computed address is at least low if that is above 0, and below high if hasHigh is set.
	low, high int64
	hasHigh   bool
}

func promoteCells(p *ir.Program) {
	if p.Cells == 0 {
		return
	}
	flow.DropUnreachable(p)
	loops := flow.EstimateDepths(p)
	if !slices.Contains(loops.IsHeader, true) {
		return
	}
	usages := slices.DeleteFunc(flow.Hottest(p), func(usage flow.Usage) bool { return usage.Register.Kind() != ir.Cell })
	m := &promotion{program: p, variables: map[ir.Operand]ir.Operand{}}
	if !slices.ContainsFunc(p.Blocks, m.mayAddressCell) {
		m.choose(usages, func(int64) bool { return true })
		m.renameAll(p.Blocks)
		m.enterAt(p.Blocks[0])
		p.Remark("cell promotion")
	} else if p.Size() <= maxCopiedProgram {
		m.speculate(usages)
	}
}

func (m *promotion) mayAddressCell(block *ir.Block) bool {
	return slices.ContainsFunc(block.Instrs, func(in ir.Instr) bool {
		base, isConst := m.program.ConstValue(in.A)
		return in.Op.AccessesMemory() && in.Ref == ir.CellMemory && (!isConst || uint64(base+int64(in.Offset)) < uint64(m.program.Cells))
	})
}

func (m *promotion) speculate(usages []flow.Usage) {
	p := m.program
	for _, usage := range usages {
		address := int64(usage.Register.Index())
		switch {
		case !usage.IsInLoop:
		case address < p.Arrays.Start:
			m.low = max(m.low, address+1)
		case address >= p.Arrays.End && (!m.hasHigh || address < m.high):
			m.high, m.hasHigh = address, true
		}
	}
	for _, memory := range p.Memories {
		if memory.Sparse != nil {
			for address := range memory.Sparse.NonZero {
				m.low = max(m.low, address+1)
			}
		}
	}
	if m.low == 0 && !m.hasHigh {
		return
	}
	m.choose(usages, func(address int64) bool { return address < m.low || m.hasHigh && address >= m.high })
	m.enterAt(m.makeFastCopy())
	p.Remark("speculative cell promotion")

	// Without their tests of sparse memories, many blocks of the fast copy have become simple.
	for range foldingRounds {
		foldBlocks(p)
		simplifyCFG(p)
	}
	eliminateDeadCode(p)
	convertIfsWith(p, false)
}

func (m *promotion) choose(usages []flow.Usage, isEligible func(address int64) bool) {
	for _, usage := range usages {
		cell := usage.Register
		if len(m.cells) < maxPromotedCells && isEligible(int64(cell.Index())) {
			m.cells = append(m.cells, cell)
			m.variables[cell] = m.program.NewVariableOf(m.program.Memories[ir.CellMemory].Type, "v"+strconv.Itoa(cell.Index()))
		}
	}
}

func (m *promotion) renameAll(blocks []*ir.Block) {
	rename := func(operands ...*ir.Operand) {
		for _, operand := range operands {
			if operand.Kind() == ir.Cell && m.variables[*operand] != ir.None {
				*operand = m.variables[*operand]
			}
		}
	}
	for _, block := range blocks {
		for i := range block.Instrs {
			in := &block.Instrs[i]
			rename(&in.Dst, &in.A, &in.B, &in.C, &in.D)
		}
		rename(&block.Exit.A, &block.Exit.B)
	}
}

// enterAt makes the run start at a block, once the new variables have the first values of their cells.
func (m *promotion) enterAt(start *ir.Block) {
	p := m.program
	b := ir.Builder{Program: p, Block: p.NewBlock()}
	initial := p.Memories[ir.CellMemory].Initial
	for _, cell := range m.cells {
		value := int64(0)
		if cell.Index() < len(initial) {
			value = initial[cell.Index()]
		}
		b.Move(m.variables[cell], p.Const(value))
	}
	b.Jump(start)
	p.Blocks[0], p.Blocks[b.Block.ID] = b.Block, p.Blocks[0]
	p.SetBlocks(p.Blocks)
	simplifyCFG(p)
	threadJumps(p) // A test of a cell could not be threaded.
	simplifyCFG(p)
}
