package x86

import (
	"encoding/binary"
	"math"
)

// Mov copies src to dst, of which at most one is in memory. It leaves the flags alone.
func (a *Assembler) Mov(dst, src Operand) {
	switch {
	case dst == src:
	case dst.IsMemory():
		a.StoreSized(8, dst, src)
	case src.kind != immediateKind:
		a.encode(8, dst.base, src, 0x8B)
	case 0 <= src.value && src.value <= math.MaxUint32:
		a.opcodePlusRegister(0, 0xB8, dst.base) // Writing 32 bits clears the rest.
		a.immediate(4, src.value)
	case Fits32(src.value):
		a.encode(8, 0, dst, 0xC7)
		a.immediate(4, src.value)
	default:
		a.opcodePlusRegister(rexW, 0xB8, dst.base)
		a.immediate(8, src.value)
	}
}

func (a *Assembler) opcodePlusRegister(prefix, opcode byte, register Reg) {
	if prefix |= byte(register>>3) * rexB; prefix != 0 {
		a.emit(rex | prefix)
	}
	a.emit(opcode + byte(register&7))
}

// sized returns the opcode for that operand size, given the one for all sizes but a byte.
func sized(size int64, opcode byte) byte {
	if size == 1 {
		return opcode - 1
	}
	return opcode
}

// StoreSized writes the low size bytes of a register or constant to memory.
func (a *Assembler) StoreSized(size int64, dst, src Operand) {
	if src.kind == immediateKind {
		a.encode(size, 0, dst, sized(size, 0xC7))
		a.immediate(int(min(size, 4)), src.value)
		return
	}
	a.encode(size, src.base, dst, sized(size, 0x89))
}

// ZeroExtend loads the low size bytes of src.
func (a *Assembler) ZeroExtend(size int64, dst Reg, src Operand) {
	switch size {
	case 1:
		a.encode(1, dst, src, 0x0F, 0xB6)
	case 2:
		a.encode(4, dst, src, 0x0F, 0xB7)
	default:
		a.encode(size, dst, src, 0x8B)
	}
}

// SignExtend32 loads the low four bytes of src as a signed number.
func (a *Assembler) SignExtend32(dst Reg, src Operand) { a.encode(8, dst, src, 0x63) }

// Lea loads the address of src.
func (a *Assembler) Lea(dst Reg, src Operand) { a.encode(8, dst, src, 0x8D) }

// LeaLabel loads the address of a label.
func (a *Assembler) LeaLabel(dst Reg, label Label) {
	a.emit(rex|rexW|byte(dst>>3)*rexR, 0x8D, byte(dst&7)<<3|0x05)
	a.relative(label)
}

// ALU is a two-operand arithmetic instruction.
type ALU uint8

// The arithmetic instructions, by their opcode extensions.
const (
	Add ALU = 0
	Or  ALU = 1
	And ALU = 4
	Sub ALU = 5
	Cmp ALU = 7
)

// Op computes dst op= src, of which at most one is in memory.
func (a *Assembler) Op(op ALU, dst, src Operand) { a.OpSized(8, op, dst, src) }

// OpSized is [Assembler.Op] on the low size bytes.
func (a *Assembler) OpSized(size int64, op ALU, dst, src Operand) {
	switch {
	case src.kind == immediateKind && size > 1 && fits8(src.value):
		a.encode(size, Reg(op), dst, 0x83)
		a.immediate(1, src.value)
	case src.kind == immediateKind:
		a.encode(size, Reg(op), dst, sized(size, 0x81))
		a.immediate(int(min(size, 4)), src.value)
	case src.kind == registerKind:
		a.encode(size, src.base, dst, sized(size, byte(op)<<3|0x01))
	default:
		a.encode(size, dst.base, src, sized(size, byte(op)<<3|0x03))
	}
}

// Test sets the flags by the bits that the low size bytes of two operands share. At most one is in memory,
// and x is no constant.
func (a *Assembler) Test(size int64, x, y Operand) {
	switch y.kind {
	case immediateKind:
		a.encode(size, 0, x, sized(size, 0xF7))
		a.immediate(int(min(size, 4)), y.value)
	case registerKind:
		a.encode(size, y.base, x, sized(size, 0x85))
	default:
		a.encode(size, x.base, y, sized(size, 0x85))
	}
}

// MovIf copies src to dst if cond holds.
func (a *Assembler) MovIf(cond Cond, dst Reg, src Operand) {
	a.encode(8, dst, src, 0x0F, 0x40|byte(cond))
}

// Imul computes dst *= src.
func (a *Assembler) Imul(dst Reg, src Operand) { a.encode(8, dst, src, 0x0F, 0xAF) }

// ImulConst computes dst = src * factor.
func (a *Assembler) ImulConst(dst Reg, src Operand, factor int32) {
	a.encode(8, dst, src, 0x69)
	a.immediate(4, int64(factor))
}

// ImulWide computes RDX:RAX = RAX * src, with sign.
func (a *Assembler) ImulWide(src Operand) { a.encode(8, 5, src, 0xF7) }

// Idiv divides RAX by src, leaving the quotient in RAX and the remainder in RDX.
func (a *Assembler) Idiv(src Operand) {
	a.emit(rex|rexW, 0x99) // CQO
	a.encode(8, 7, src, 0xF7)
}

// Neg negates dst.
func (a *Assembler) Neg(dst Operand) { a.encode(8, 3, dst, 0xF7) }

// LowestBit finds the number of the lowest bit that is set in src, which is not zero.
func (a *Assembler) LowestBit(dst Reg, src Operand) { a.encode(8, dst, src, 0x0F, 0xBC) }

// HighestBit finds the number of the highest bit that is set in src, which is not zero.
func (a *Assembler) HighestBit(dst Reg, src Operand) { a.encode(8, dst, src, 0x0F, 0xBD) }

// Shift is a shift instruction.
type Shift uint8

// The shifts, by their opcode extensions.
const (
	Shl Shift = 4
	Shr Shift = 5
	Sar Shift = 7
)

// Shift shifts dst by a count below 64.
func (a *Assembler) Shift(op Shift, dst Reg, count int) {
	a.encode(8, Reg(op), R(dst), 0xC1)
	a.emit(byte(count))
}

// Set makes the low byte of dst 1 if cond holds, else 0.
func (a *Assembler) Set(cond Cond, dst Reg) { a.encode(1, 0, R(dst), 0x0F, 0x90|byte(cond)) }

// Push pushes a register.
func (a *Assembler) Push(src Reg) { a.opcodePlusRegister(0, 0x50, src) }

// Pop pops into a register.
func (a *Assembler) Pop(dst Reg) { a.opcodePlusRegister(0, 0x58, dst) }

// Jump jumps to a label.
func (a *Assembler) Jump(to Label) { a.jump(to, 0xEB, 0xE9) }

// JumpIf jumps to a label if cond holds.
func (a *Assembler) JumpIf(cond Cond, to Label) { a.jump(to, 0x70|byte(cond), 0x0F, 0x80|byte(cond)) }

// Forward is a jump whose target is yet to come. It takes less memory than a label.
type Forward int32

// JumpForwardIf jumps, if cond holds, to the place of a later [Assembler.Land].
func (a *Assembler) JumpForwardIf(cond Cond) Forward {
	a.emit(0x0F, 0x80|byte(cond))
	a.immediate(4, 0)
	return Forward(a.Len())
}

// Land makes the next instruction the target of a jump.
func (a *Assembler) Land(jump Forward) {
	binary.LittleEndian.PutUint32(a.code[jump-4:], uint32(a.Len()-int32(jump)))
}

// jump uses the short form only backwards, where the distance is already known.
func (a *Assembler) jump(to Label, shortOpcode byte, longOpcode ...byte) {
	if distance := int64(a.labels[to] - (a.Len() + 2)); a.labels[to] != unbound && fits8(distance) {
		a.emit(shortOpcode, byte(distance))
		return
	}
	a.emit(longOpcode...)
	a.relative(to)
}

// JumpIndirect jumps to the address in src.
func (a *Assembler) JumpIndirect(src Operand) { a.encode(4, 4, src, 0xFF) }

// Call calls a label.
func (a *Assembler) Call(to Label) {
	a.emit(0xE8)
	a.relative(to)
}

// Ret returns from a call.
func (a *Assembler) Ret() { a.emit(0xC3) }

// Table binds start and emits, as data, the address of each target. So the code must run where it is assembled.
func (a *Assembler) Table(start Label, targets []Label) {
	a.Align(8)
	a.Bind(start)
	for _, target := range targets {
		a.addresses = append(a.addresses, patch{field: a.Len(), to: target})
		a.immediate(8, 0)
	}
}
