package amd64

import (
	"math/bits"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/native/x86"
)

// commuted returns the operands of an instruction. Where their order is free, a constant comes second
// and the one that is also the destination first.
func (c *compiler) commuted(in *ir.Instr) (dst, a, b x86.Operand) {
	dst, a, b = c.operand(in.Dst), c.operand(in.A), c.operand(in.B)
	if in.Op != ir.Sub && (b == dst || !in.A.IsRegister()) {
		return dst, b, a
	}
	return dst, a, b
}

var aluOps = [...]x86.ALU{ir.Add: x86.Add, ir.Sub: x86.Sub, ir.And: x86.And}

func (c *compiler) combine(in *ir.Instr) {
	dst, a, b := c.commuted(in)
	op := aluOps[in.Op]
	if dst == a {
		c.Op(op, dst, c.beside(dst, b, x86.RCX))
		return
	}
	work := workRegister(dst)
	if sum, ok := asAddress(op, a, b); ok && op != x86.And {
		c.Lea(work, sum)
	} else {
		if b == dst {
			work = x86.RAX
		}
		c.Mov(x86.R(work), a)
		c.Op(op, x86.R(work), c.beside(x86.R(work), b, x86.RCX))
	}
	c.Mov(dst, x86.R(work))
}

// asAddress writes a op b as an address, which LEA computes without a copy first.
func asAddress(op x86.ALU, a, b x86.Operand) (x86.Operand, bool) {
	base, aIsRegister := a.Reg()
	if index, ok := b.Reg(); ok {
		return x86.Indexed(base, index, 1, 0), aIsRegister && op == x86.Add
	}
	displacement, bIsConstant := b.Imm()
	if op == x86.Sub {
		displacement = -displacement
	}
	return x86.At(base, int32(displacement)), aIsRegister && bIsConstant && x86.Fits32(displacement)
}

func (c *compiler) multiply(in *ir.Instr) {
	dst, a, b := c.commuted(in)
	work := workRegister(dst)
	switch factor, isConstant := b.Imm(); {
	case !isConstant || b.IsWide():
		b = c.notConstant(b, x86.RCX)
		c.Mov(x86.R(work), a)
		c.Imul(work, b)
	case factor == 2 || factor == 3 || factor == 5 || factor == 9:
		source := c.inRegister(a, work)
		c.Lea(work, x86.Indexed(source, source, factor-1, 0))
	case factor > 0 && isPowerOfTwo(uint64(factor)):
		c.Mov(x86.R(work), a)
		c.Shift(x86.Shl, work, bits.TrailingZeros64(uint64(factor)))
	default:
		c.ImulConst(work, c.notConstant(a, work), int32(factor))
	}
	c.Mov(dst, x86.R(work))
}

func (c *compiler) shift(in *ir.Instr) {
	dst := c.operand(in.Dst)
	count, _ := c.program.ConstValue(in.B)
	c.Mov(x86.R(workRegister(dst)), c.operand(in.A))
	c.Shift(x86.Sar, workRegister(dst), int(count&63))
	c.Mov(dst, x86.R(workRegister(dst)))
}

func isPowerOfTwo(n uint64) bool { return bits.OnesCount64(n) == 1 }

// extend loads a value of that type, from a register or memory, into dst.
func (c *compiler) extend(t ir.Type, dst, src x86.Operand) {
	work := workRegister(dst)
	if t == ir.I32 {
		c.SignExtend32(work, src)
	} else {
		c.ZeroExtend(t.Size(), work, src)
	}
	c.Mov(dst, x86.R(work))
}

var conditionCodes = [...]x86.Cond{
	ir.Equal: x86.Equal, ir.NotEqual: x86.NotEqual,
	ir.Less: x86.Less, ir.GreaterEqual: x86.GreaterEqual, ir.Greater: x86.Greater, ir.LessEqual: x86.LessEqual,
	ir.Below: x86.Below, ir.AboveEqual: x86.AboveEqual, ir.Above: x86.Above, ir.BelowEqual: x86.BelowEqual,
	ir.NoBits: x86.Equal, ir.AnyBits: x86.NotEqual,
}

// compare sets the flags, and returns the condition code that means a cond b.
func (c *compiler) compare(a ir.Operand, cond ir.Cond, b ir.Operand) x86.Cond {
	return c.compareAs(ir.I64, a, cond, b)
}

// compareAs is compare on as many low bits as a type has.
func (c *compiler) compareAs(width ir.Type, a ir.Operand, cond ir.Cond, b ir.Operand) x86.Cond {
	if !a.IsRegister() {
		a, cond, b = b, cond.Mirrored(), a
	}
	left, right := c.notConstant(c.operand(a), x86.RAX), c.operand(b)
	if constant, isConst := right.Imm(); isConst && width != ir.I64 {
		right = x86.Imm(int64(int32(constant)))
	}
	right = c.beside(left, right, x86.RCX)
	switch {
	case cond.TestsBits():
		c.Test(width.Size(), left, right)
	case right == x86.Imm(0) && !left.IsMemory():
		c.Test(width.Size(), left, left) // It is shorter, and sets the same flags.
	default:
		c.OpSized(width.Size(), x86.Cmp, left, right)
	}
	return conditionCodes[cond]
}

// choose lowers a Select. None of the moves changes the flags.
func (c *compiler) choose(in *ir.Instr) {
	cond := c.compareAs(in.Type, in.A, in.Cond, in.B)
	dst, then, otherwise := c.operand(in.Dst), c.operand(in.C), c.operand(in.D)
	if then == dst {
		cond, then, otherwise = cond.Negated(), otherwise, then
	}
	work := workRegister(dst)
	then = c.notConstant(then, x86.RCX)
	c.Mov(x86.R(work), otherwise)
	c.MovIf(cond, work, then)
	c.Mov(dst, x86.R(work))
}
