package vm

import "github.com/esorun/esorun/internal/engine/ir"

type opcode uint8

// The opcodes, with the fields that each uses. One that can take a slow path also has its origin.
const (
	opMove     opcode = iota // dst, a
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
	opCompare                // dst, a, b, origin
	opSelect                 // dst, a, b, origin; the next instruction has the two values as its a and b, and is skipped

	opPeek      // dst, a, n: the offset from a to an index of the tape's elements
	opPoke      // a, b, n: likewise
	opBump      // a, b, n: likewise
	opSeek      // dst, a, b, origin, n: likewise
	opReachDown // a, n: the lowest address that needs no growth
	opReachUp   // a, n: the highest

	opLoad   // dst, a, memory, n: the offset
	opStore  // a, b, memory, n: the offset
	opPush   // a
	opPop    // dst
	opTrap   // a, b, origin
	opInvoke // a: the guard, or nil; origin
	opTick   //

	opJump        // n: the target
	opIfEqual     // a, b, n: the target
	opIfNotEqual  // likewise
	opIfLess      // likewise
	opIfAtLeast   // likewise
	opIfBelow     // likewise, without sign
	opIfNotBelow  // likewise, without sign
	opIfNoBits    // likewise
	opIfAnyBits   // likewise
	opSwitch      // a, n: the ID of the block that ends in it
	opSwitchDense // a, b: the first case, n: the table, whose last entry is for all other values
	opCall        // n: the target
	opReturn      //
	opHalt        //
)

// instr points straight at its operands, so that constants, variables and cells need neither
// opcodes of their own nor bounds checks.
type instr struct {
	op        opcode
	memory    ir.Ref
	n         int64
	dst, a, b *int64
	origin    *ir.Instr
}
