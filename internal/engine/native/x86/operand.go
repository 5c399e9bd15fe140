package x86

// Reg is a general register.
type Reg uint8

// The registers, by their encodings.
const (
	RAX Reg = iota
	RCX
	RDX
	RBX
	RSP
	RBP
	RSI
	RDI
	R8
	R9
	R10
	R11
	R12
	R13
	R14
	R15
)

type operandKind uint8

const (
	registerKind operandKind = iota
	memoryKind
	immediateKind
)

// Operand is a register, a place in memory or a constant. Operands can be compared with ==.
type Operand struct {
	kind  operandKind
	base  Reg
	index Reg
	scale uint8 // 0 for no index
	value int64 // the constant, or the displacement
}

// R returns a register operand.
func R(register Reg) Operand { return Operand{kind: registerKind, base: register} }

// Imm returns a constant operand. Only [Assembler.Mov] to a register takes one beyond 32 bits.
func Imm(value int64) Operand { return Operand{kind: immediateKind, value: value} }

// At returns the memory at base + displacement.
func At(base Reg, displacement int32) Operand {
	return Operand{kind: memoryKind, base: base, value: int64(displacement)}
}

// Indexed returns the memory at base + index*scale + displacement. The scale is 1, 2, 4 or 8, and the
// index is not RSP.
func Indexed(base, index Reg, scale int64, displacement int32) Operand {
	return Operand{kind: memoryKind, base: base, index: index, scale: uint8(scale), value: int64(displacement)}
}

// Reg returns the register that o is, if it is one.
func (o Operand) Reg() (Reg, bool) { return o.base, o.kind == registerKind }

// Imm returns the constant that o is, if it is one.
func (o Operand) Imm() (int64, bool) { return o.value, o.kind == immediateKind }

// IsMemory reports whether o is a place in memory.
func (o Operand) IsMemory() bool { return o.kind == memoryKind }

// IsWide reports whether o is a constant that does not fit in 32 bits.
func (o Operand) IsWide() bool { return o.kind == immediateKind && !Fits32(o.value) }

// Fits32 reports whether value can be an immediate or a displacement.
func Fits32(value int64) bool { return value == int64(int32(value)) }

func fits8(value int64) bool { return value == int64(int8(value)) }

// Cond is a condition code.
type Cond uint8

// The condition codes, by their encodings.
const (
	Below        Cond = 0x2
	AboveEqual   Cond = 0x3
	Equal        Cond = 0x4
	NotEqual     Cond = 0x5
	BelowEqual   Cond = 0x6
	Above        Cond = 0x7
	Less         Cond = 0xC
	GreaterEqual Cond = 0xD
	LessEqual    Cond = 0xE
	Greater      Cond = 0xF
)

// Negated returns the condition that holds when c does not.
func (c Cond) Negated() Cond { return c ^ 1 }
