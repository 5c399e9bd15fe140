package amd64

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

// holdersFor returns the registers that a program leaves free for its operands.
func holdersFor(program *ir.Program) []x86.Reg {
	holders := []x86.Reg{x86.RBX, x86.RSI, x86.RDI, x86.RBP, x86.R8, x86.R9, x86.R10, x86.R11}
	if program.Tape == nil {
		holders = append(holders, tapeReg)
	}
	if len(program.Memories) == 0 {
		holders = append(holders, originReg)
	}
	return holders
}

// heldOperands are the operands that live in processor registers.
type heldOperands struct {
	holders []x86.Reg
	all     []ir.Operand // each in the holder with its index
	cells   []ir.Operand

	cellsStart, cellsEnd int64 // the least span of addresses that covers those
}

func chooseHeld(program *ir.Program) heldOperands {
	held := heldOperands{holders: holdersFor(program)}
	usages := program.Hottest()
	isAddressed := addressesCells(program)
	for _, usage := range usages {
		if len(held.all) == len(held.holders) {
			break
		}
		if usage.Register.Kind() != ir.Cell {
			held.all = append(held.all, usage.Register)
		} else if !isAddressed || usage.IsComputed && usage.Weight >= usages[0].Weight/coldness {
			held.holdCell(usage.Register)
		}
	}
	return held
}

// A held cell slows each access by address to it and to its neighbours. So where a program has those,
// a cell stays in memory if it only gets constants, or is this many times colder than the hottest operand.
const coldness = 64

func addressesCells(program *ir.Program) bool {
	return slices.ContainsFunc(program.Blocks, func(block *ir.Block) bool {
		return slices.ContainsFunc(block.Instrs, func(in ir.Instr) bool {
			return (in.Op == ir.Load || in.Op == ir.Store) && in.Ref == ir.CellMemory && in.A.IsRegister()
		})
	})
}

func (h *heldOperands) holdCell(cell ir.Operand) {
	address := int64(cell.Index())
	if len(h.cells) == 0 || address < h.cellsStart {
		h.cellsStart = address
	}
	h.all, h.cells, h.cellsEnd = append(h.all, cell), append(h.cells, cell), max(h.cellsEnd, address+1)
}

// operand returns where an operand is while generated code runs.
func (c *compiler) operand(operand ir.Operand) x86.Operand {
	if value, isConst := c.program.ConstValue(operand); isConst {
		return x86.Imm(value)
	}
	if i := slices.Index(c.held.all, operand); i >= 0 {
		return x86.R(c.held.holders[i])
	}
	return c.home(operand)
}

// home returns where Go looks for an operand.
func (c *compiler) home(register ir.Operand) x86.Operand {
	if register.Kind() == ir.Cell {
		return x86.At(originReg, int32(8*register.Index()))
	}
	return frameWord(abi.FirstRegister(c.program) + c.program.Slot(register))
}

func (c *compiler) saveHeld(operands []ir.Operand) {
	for _, held := range operands {
		c.Mov(c.home(held), c.operand(held))
	}
}

func (c *compiler) fetchHeld(operands []ir.Operand) {
	for _, held := range operands {
		c.Mov(c.operand(held), c.home(held))
	}
}

// inRegister returns the register that value is in, after loading it into scratch if need be.
func (c *compiler) inRegister(value x86.Operand, scratch x86.Reg) x86.Reg {
	if register, ok := value.Reg(); ok {
		return register
	}
	c.Mov(x86.R(scratch), value)
	return scratch
}

// notConstant returns value as a register or a place in memory.
func (c *compiler) notConstant(value x86.Operand, scratch x86.Reg) x86.Operand {
	if value.IsMemory() {
		return value
	}
	return x86.R(c.inRegister(value, scratch))
}

// beside returns src in a form that one instruction can take together with dst.
func (c *compiler) beside(dst, src x86.Operand, scratch x86.Reg) x86.Operand {
	if src.IsWide() || src.IsMemory() && dst.IsMemory() {
		return x86.R(c.inRegister(src, scratch))
	}
	return src
}

func (c *compiler) move(dst, src x86.Operand) {
	if dst.IsMemory() && dst != src {
		src = c.beside(dst, src, x86.RAX)
	}
	c.Mov(dst, src)
}

// workRegister returns where to compute a result: in dst itself if that is a register.
func workRegister(dst x86.Operand) x86.Reg {
	if register, ok := dst.Reg(); ok {
		return register
	}
	return x86.RAX
}
