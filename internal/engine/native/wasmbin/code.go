package wasmbin

import "encoding/binary"

// Local is the index of a parameter or a local variable.
type Local int32

// Label names a block or a loop. A branch to a block goes to its end, and one to a loop to its start.
type Label int32

// Odds is a guess at whether a condition holds.
type Odds uint8

// The odds.
const (
	Even Odds = iota
	Likely
	Unlikely
)

type hint struct {
	offset int // of an if or a br_if
	odds   Odds
}

// Code is a row of instructions. The format names the target of a branch by how far out it lies, which Code
// works out from labels. The zero value is ready for use.
type Code struct {
	bytes  []byte
	hints  []hint
	depth  int32
	depths []int32 // by label: how many constructs lie around it
}

// Reset empties the code, and forgets its labels.
func (c *Code) Reset() { *c = Code{bytes: c.bytes[:0], hints: c.hints[:0], depths: c.depths[:0]} }

// NewLabel returns a label for one [Code.Block] or [Code.Loop].
func (c *Code) NewLabel() Label {
	c.depths = append(c.depths, 0)
	return Label(len(c.depths) - 1)
}

// Block opens a block.
func (c *Code) Block(label Label) Label { return c.open(opBlock, label) }

// Loop opens a loop.
func (c *Code) Loop(label Label) Label { return c.open(opLoop, label) }

func (c *Code) open(opcode byte, label Label) Label {
	c.bytes, c.depths[label] = append(c.bytes, opcode, noResult), c.depth
	c.depth++
	return label
}

// If opens a block that runs only if the value on the stack is not zero.
func (c *Code) If(odds Odds) {
	c.hint(odds)
	c.bytes = append(c.bytes, opIf, noResult)
	c.depth++
}

// Else opens the other arm of an If.
func (c *Code) Else() { c.bytes = append(c.bytes, opElse) }

// End closes the innermost block, loop or If.
func (c *Code) End() {
	c.bytes = append(c.bytes, opEnd)
	c.depth--
}

// Br branches to an open label.
func (c *Code) Br(label Label) { c.bytes = c.appendLabel(append(c.bytes, opBr), label) }

// BrIf branches if the value on the stack is not zero.
func (c *Code) BrIf(label Label, odds Odds) {
	c.hint(odds)
	c.bytes = c.appendLabel(append(c.bytes, opBrIf), label)
}

// BrTable branches to the label that the value on the stack picks.
func (c *Code) BrTable(labels []Label, otherwise Label) {
	c.bytes = appendCount(append(c.bytes, opBrTable), len(labels))
	for _, label := range labels {
		c.bytes = c.appendLabel(c.bytes, label)
	}
	c.bytes = c.appendLabel(c.bytes, otherwise)
}

func (c *Code) appendLabel(out []byte, label Label) []byte {
	return appendCount(out, int(c.depth-1-c.depths[label]))
}

func (c *Code) hint(odds Odds) {
	if odds != Even {
		c.hints = append(c.hints, hint{offset: len(c.bytes), odds: odds})
	}
}

// CallIndirect calls the function of the table that the value on the stack picks.
func (c *Code) CallIndirect(signature int) {
	c.bytes = append(appendCount(append(c.bytes, opCallIndirect), signature), 0)
}

// Get pushes a local.
func (c *Code) Get(local Local) { c.bytes = appendCount(append(c.bytes, opLocalGet), int(local)) }

// Set pops a value into a local.
func (c *Code) Set(local Local) { c.bytes = appendCount(append(c.bytes, opLocalSet), int(local)) }

// Tee copies the value on the stack into a local.
func (c *Code) Tee(local Local) { c.bytes = appendCount(append(c.bytes, opLocalTee), int(local)) }

// Const32 pushes an [I32].
func (c *Code) Const32(value int32) {
	c.bytes = appendSigned(append(c.bytes, opI32Const), int64(value))
}

// Const64 pushes an [I64].
func (c *Code) Const64(value int64) { c.bytes = appendSigned(append(c.bytes, opI64Const), value) }

// Op emits an instruction that has no immediate operand.
func (c *Code) Op(op Op) { c.bytes = append(c.bytes, byte(op)) }

// Access loads or stores at the address on the stack plus an offset. That sum does not wrap.
func (c *Code) Access(access Access, offset uint32) {
	const anyAlignment = 0
	c.bytes = binary.AppendUvarint(append(c.bytes, byte(access), anyAlignment), uint64(offset))
}
