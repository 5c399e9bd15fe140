package x86

// Vector is an SSE2 register. Every x86-64 processor has SSE2, so nothing needs to test for it.
type Vector uint8

// The vector registers that the back end uses.
const (
	X0 Vector = iota
	X1
)

// withPrefix66 is the operand size for which encode emits the prefix that marks SSE2's integer instructions.
const withPrefix66 = 2

// LoadVector loads 16 bytes, which need no alignment.
func (a *Assembler) LoadVector(dst Vector, src Operand) {
	a.emit(0xF3)
	a.encode(4, Reg(dst), src, 0x0F, 0x6F)
}

// ClearVector sets all bits to zero.
func (a *Assembler) ClearVector(dst Vector) {
	a.encode(withPrefix66, Reg(dst), R(Reg(dst)), 0x0F, 0xEF)
}

// EqualLanes sets all bits of the lanes of dst that equal those of src, and clears the others. A lane has
// 1, 2 or 4 bytes.
func (a *Assembler) EqualLanes(size int64, dst, src Vector) {
	a.encode(withPrefix66, Reg(dst), R(Reg(src)), 0x0F, 0x74+byte(size/2))
}

// ByteSigns gathers the top bit of each byte of src.
func (a *Assembler) ByteSigns(dst Reg, src Vector) {
	a.encode(withPrefix66, dst, R(Reg(src)), 0x0F, 0xD7)
}
