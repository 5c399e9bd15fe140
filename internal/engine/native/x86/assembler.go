// Package x86 encodes the x86-64 instructions that the back end needs, all from the base instruction
// set. It knows nothing of the IR. Operands are in Intel order, and 64 bits wide unless a size is given.
package x86

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// Assembler collects machine code. The zero value is ready for use.
type Assembler struct {
	code      []byte
	labels    []int32 // the offset of each, or unbound
	patches   []patch
	addresses []patch // 64-bit fields that are to hold the address of a label
}

// Label is a place in the code, which may be used before it is bound.
type Label int32

const unbound = -1

// patch is a 32-bit field that is to hold the distance from one offset to a label.
type patch struct {
	field, from int32
	to          Label
}

// Start makes the code go into a buffer for as long as it fits, and makes room for that many labels.
func (a *Assembler) Start(buffer []byte, labels int) {
	a.code, a.labels, a.patches = buffer[:0], make([]int32, 0, labels), make([]patch, 0, labels)
}

// NewLabel returns an unbound label.
func (a *Assembler) NewLabel() Label {
	a.labels = append(a.labels, unbound)
	return Label(len(a.labels) - 1)
}

// Bind puts a label at the next instruction.
func (a *Assembler) Bind(label Label) { a.labels[label] = a.Len() }

// Here returns a new label at the next instruction.
func (a *Assembler) Here() Label {
	label := a.NewLabel()
	a.Bind(label)
	return label
}

// Offset returns where a bound label is.
func (a *Assembler) Offset(label Label) int32 { return a.labels[label] }

// Len returns the size of the code so far.
func (a *Assembler) Len() int32 { return int32(len(a.code)) }

// Finish resolves the labels, which must all be bound, and returns the code.
func (a *Assembler) Finish() []byte {
	for _, p := range a.patches {
		binary.LittleEndian.PutUint32(a.code[p.field:], uint32(a.labels[p.to]-p.from))
	}
	origin := uint64(uintptr(unsafe.Pointer(unsafe.SliceData(a.code))))
	for _, p := range a.addresses {
		binary.LittleEndian.PutUint64(a.code[p.field:], origin+uint64(a.labels[p.to]))
	}
	return a.code
}

func (a *Assembler) emit(bytes ...byte) { a.code = append(a.code, bytes...) }

// immediate emits the low size bytes of value.
func (a *Assembler) immediate(size int, value int64) {
	a.code = binary.LittleEndian.AppendUint64(a.code, uint64(value))[:len(a.code)+size]
}

func (a *Assembler) distance(from int32, to Label) {
	if a.labels[to] != unbound {
		a.immediate(4, int64(a.labels[to]-from))
		return
	}
	a.patches = append(a.patches, patch{field: a.Len(), from: from, to: to})
	a.immediate(4, 0)
}

// relative emits the distance to a label from the end of the instruction, which this field ends.
func (a *Assembler) relative(to Label) { a.distance(a.Len()+4, to) }

const (
	rex  = 0x40
	rexW = 0x08
	rexR = 0x04
	rexX = 0x02
	rexB = 0x01
)

// encode emits an instruction whose operands are size bytes wide: prefixes, opcode, and the ModRM byte
// for reg, which may also be an opcode extension, and rm.
func (a *Assembler) encode(size int64, reg Reg, rm Operand, opcode ...byte) {
	if size == 2 {
		a.emit(0x66)
	}
	prefix := byte(reg>>3)*rexR | byte(rm.index>>3)*rexX | byte(rm.base>>3)*rexB
	if size == 8 {
		prefix |= rexW
	}
	// Without a REX prefix, the byte registers 4 to 7 would be AH to BH.
	if prefix != 0 || size == 1 {
		a.emit(rex | prefix)
	}
	a.emit(opcode...)
	a.modRM(byte(reg&7)<<3, rm)
}

func (a *Assembler) modRM(reg byte, rm Operand) {
	const (
		registerDirect = 0xC0
		hasSIB         = byte(RSP) // as the base field
		noIndex        = byte(RSP) // as the index field
	)
	base := byte(rm.base & 7)
	if rm.kind == registerKind {
		a.emit(registerDirect | reg | base)
		return
	}
	mode, displacementSize := byte(0x80), 4
	if rm.value == 0 && base != byte(RBP) { // With RBP or R13, mode 0 means something else.
		mode, displacementSize = 0x00, 0
	} else if fits8(rm.value) {
		mode, displacementSize = 0x40, 1
	}
	switch {
	case rm.scale != 0:
		a.emit(mode|reg|hasSIB, byte(bits.TrailingZeros8(rm.scale))<<6|byte(rm.index&7)<<3|base)
	case base == hasSIB:
		a.emit(mode|reg|hasSIB, noIndex<<3|base)
	default:
		a.emit(mode | reg | base)
	}
	a.immediate(displacementSize, rm.value)
}

// nops are the recommended no-operations of each length.
var nops = [...]string{
	1: "\x90", 2: "\x66\x90", 3: "\x0F\x1F\x00", 4: "\x0F\x1F\x40\x00", 5: "\x0F\x1F\x44\x00\x00",
	6: "\x66\x0F\x1F\x44\x00\x00", 7: "\x0F\x1F\x80\x00\x00\x00\x00", 8: "\x0F\x1F\x84\x00\x00\x00\x00\x00",
}

// Align pads with no-operations to a multiple of boundary, which is a power of two.
func (a *Assembler) Align(boundary int32) {
	for missing := -a.Len() & (boundary - 1); missing > 0; missing -= 8 {
		a.code = append(a.code, nops[min(missing, 8)]...)
	}
}
