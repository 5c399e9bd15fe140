package vm

import (
	"unsafe"

	"github.com/esorun/esorun/internal/engine/ir"
)

type opcode uint8

// The opcodes, with the fields that each uses.
const (
	opNothing  opcode = iota // it only carries ticks
	opMove                   // dst, a
	opAdd                    // dst, a, b
	opSub                    // dst, a, b
	opMul                    // dst, a, b
	opDiv                    // dst, a, b
	opRem                    // dst, a, b
	opDivPower               // dst, a: divides by 1<<n
	opRemPower               // likewise
	opAnd                    // dst, a, b
	opShift                  // dst, a, b
	opMask                   // dst, a, n: the bits to keep
	opWrap32                 // dst, a
	opCompare                // dst, a, cond, b
	opSelect                 // dst, a, cond, b; the next instruction has the two values as its a and b, and is skipped

	// For an access to the tape, n is the offset from a to an index of the tape's elements.
	opPeek     // dst, a, n
	opTake     // dst, a, n: a peek that leaves zero behind
	opPoke     // a, n, b
	opBump     // a, n, b
	opPokeLine // a, n, and the value b*factor + addend, which dst gets too
	opBumpLine // likewise
	opAdvance  // dst = a + n, and reaches for that
	opSeek     // dst, a, n, factor: the stride, addend: all strides together; reaches for where it ends
	opIfTape   // a, n, to, otherwise: where to go if the element is zero

	opLoad   // dst, a, ref, n: the offset
	opStore  // a, b, ref, n: the offset
	opPush   // a
	opPop    // dst
	opTrap   // a, cond, b
	opInvoke // a: the guard, or nil
	opRead   // dst
	opWrite  // a

	opJump        // to
	opIfEqual     // a, b, to
	opIfNotEqual  // likewise
	opIfLess      // likewise
	opIfAtLeast   // likewise
	opIfBelow     // likewise, without sign
	opIfNotBelow  // likewise, without sign
	opIfNoBits    // likewise
	opIfAnyBits   // likewise
	opSwitch      // a, n: the ID of the block that ends in it
	opSwitchDense // a, b: the first case, n: the table, whose last entry is for all other values
	opCall        // to, n: the index of the next instruction
	opReturn      //
	opHalt        //

	// Only a traced run has these.
	opSteps     // n: how many steps it counts, factor: their least nesting
	opWatch     // a, b: the value that it had
	opWatchTape // n: the index of an element, b: the value that it had
	opEnter     // an opCall: to, n: a returnAddress, factor: the site of the call
	opLeave     // an opReturn, which goes on at the next instruction if the block to return to has no code
	opLinkBack  // links that block
	opLink      // n: the ID of a block that has no code, otherwise: the instruction that leads here, or nil

	// Each of these is the first of a pair, and runs the second too, which saves a dispatch.
	opTakeThenBump
	opTakeThenBumpLine
	opBumpThenIfTape
	opAdvanceThenIfTape
	opSeekThenIfTape
	opAddThenWrap32
	opAddThenAdd
	opAddThenIfLess // From here on, the second may have a tick.
	opAddThenIfAtLeast
)

// instr points straight at its operands, so that constants, variables and cells need neither
// opcodes of their own nor bounds checks. It fills one cache line.
type instr struct {
	op    opcode
	ticks uint8 // how many steps to count before it
	cond  ir.Cond
	ref   ir.Ref

	factor, addend int32
	index          int32 // its own, in the code
	n              int64
	dst, a, b      *int64
	to, otherwise  *instr
}

// next returns the instruction that follows in the code. One always does, since the code ends in a spare
// opHalt. Indexing the slice instead would cost a check and a shift each time.
func (in *instr) next() *instr {
	return (*instr)(unsafe.Add(unsafe.Pointer(in), unsafe.Sizeof(*in)))
}
