package amd64

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/abi"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

// tapeElement returns the place that an instruction names on the tape, which may use RCX.
func (c *compiler) tapeElement(in *ir.Instr) x86.Operand {
	size := c.program.Tape.Type.Size()
	if address, isConst := c.program.ConstValue(in.A); isConst && x86.Fits32((address+int64(in.Offset))*size) {
		return x86.At(tapeReg, int32((address+int64(in.Offset))*size))
	}
	return c.tapeAt(c.inRegister(c.operand(in.A), x86.RCX), int64(in.Offset))
}

func (c *compiler) tapeAt(address x86.Reg, offset int64) x86.Operand {
	size := c.program.Tape.Type.Size()
	return x86.Indexed(tapeReg, address, size, int32(offset*size))
}

func (c *compiler) writeTape(in *ir.Instr) {
	size := c.program.Tape.Type.Size()
	element := c.tapeElement(in)
	value := c.operand(in.B)
	if constant, isConst := value.Imm(); isConst && size < 8 {
		value = x86.Imm(int64(int32(constant)))
	}
	if value = c.beside(element, value, x86.RAX); in.Op == ir.Bump {
		c.OpSized(size, x86.Add, element, value)
	} else {
		c.StoreSized(size, element, value)
	}
}

func (c *compiler) reach(in *ir.Instr) {
	bound, beyond := abi.TapeHigh, x86.Greater
	if in.Cond == ir.Less {
		bound, beyond = abi.TapeLow, x86.Less
	}
	c.Op(x86.Cmp, x86.R(c.inRegister(c.operand(in.A), x86.RAX)), frameWord(bound))
	c.executeIf(beyond)
}
