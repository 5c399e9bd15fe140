package amd64

import (
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

// Target says what the processor's registers are used for in one program.
type Target struct {
	free    []x86.Reg // for the first temporaries
	hasTape bool
	origins []origin
}

// origin is a register that holds the address of a memory's element 0.
type origin struct {
	memory   ir.Ref
	register x86.Reg
}

// maxOrigins bounds the registers that memories get. Any other memory costs a load for each access.
const maxOrigins = 2

// NewTarget sets registers aside for the tape and the memories that a program uses most. Its blocks must
// have their depths, and later passes must not bring in a cell or the tape.
func NewTarget(p *ir.Program) *Target {
	t := &Target{free: []x86.Reg{x86.RBX, x86.RSI, x86.RDI, x86.RBP, x86.R8, x86.R9, x86.R10, x86.R11, x86.R13, tapeReg}}
	weights, hasCells := make([]float64, len(p.Memories)), false
	for _, block := range p.Blocks {
		hasCells = hasCells || block.Exit.A.Kind() == ir.Cell || block.Exit.B.Kind() == ir.Cell
		for i := range block.Instrs {
			in := &block.Instrs[i]
			t.hasTape = t.hasTape || in.Op.AccessesTape()
			for _, operand := range [...]ir.Operand{in.Dst, in.A, in.B, in.C, in.D} {
				hasCells = hasCells || operand.Kind() == ir.Cell
			}
			if in.Op.AccessesMemory() && in.A.IsRegister() && block.Depth > 0 && block.Heat == ir.Usual {
				weights[p.StorageOf(in.Ref)] += ir.Weight(block.Depth, block.Heat)
			}
		}
	}
	if t.hasTape {
		t.free = t.free[:len(t.free)-1]
	}
	if hasCells {
		t.addOrigin(ir.CellMemory, weights)
	}
	for len(t.origins) < maxOrigins && len(weights) > 0 && slices.Max(weights) > 0 {
		t.addOrigin(ir.Ref(slices.Index(weights, slices.Max(weights))), weights)
	}
	return t
}

func (t *Target) addOrigin(memory ir.Ref, weights []float64) {
	last := len(t.free) - 1
	t.origins, t.free, weights[memory] = append(t.origins, origin{memory, t.free[last]}), t.free[:last], 0
}

// Registers returns how many are left for the register allocator.
func (t *Target) Registers() int { return len(t.free) }

// origin returns a register with the origin of a memory, which is RDX unless the memory has its own.
func (c *compiler) origin(memory ir.Ref) x86.Reg {
	for _, kept := range c.origins {
		if kept.memory == c.program.StorageOf(memory) {
			return kept.register
		}
	}
	c.Mov(rdx, memoryWord(memory, abi.Origin))
	return x86.RDX
}

// operand returns where an operand is while generated code runs.
func (c *compiler) operand(operand ir.Operand) x86.Operand {
	if value, isConst := c.program.ConstValue(operand); isConst {
		return x86.Imm(value)
	}
	if operand.Kind() == ir.Temp && operand.Index() < len(c.free) {
		return x86.R(c.free[operand.Index()])
	}
	return c.home(operand)
}

// home returns where Go looks for an operand.
func (c *compiler) home(register ir.Operand) x86.Operand {
	if register.Kind() == ir.Cell {
		return x86.At(c.origin(ir.CellMemory), int32(8*register.Index()))
	}
	return frameWord(abi.FirstRegister(c.program) + c.program.Slot(register))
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
