package specialise

import "github.com/esorun/esorun/langs/intj/internal/value"

// Register is an index into the registers of a call, which lie on the machine's stack of locals.
type Register uint8

// Registers is how many a call may use. Any [Register] is below it, so indexing needs no check.
const Registers = 256

// MaxMoved is how many values one instruction can move to or from the stack.
const MaxMoved = 3

// MaxCovering is how many arguments a call can have and yet cover what is below them.
const MaxCovering = 8

// Op is what an instruction does.
type Op uint8

// The opcodes. A, B and C are the registers that they read, K is their constant, and the result goes to Dst.
const (
	OpMove Op = iota
	OpConst
	OpLiteral // a copy of K
	OpSpend   // only the Steps
	OpExit    // go on in the bytecode

	OpPush      // the first Count of A, B and C
	OpPushConst // K
	OpPop       // into the first Count of A, B and C; the top is the last of those
	OpUncover   // the same, for all that lies above a barrier; it drops that too

	// These go on at Next if the answer is yes, and otherwise at Else.
	OpIfTrue
	OpIfKind  // A is of the kind Index
	OpIfWhole // A is a whole number

	// Each of these is the common case of the builtin of its [Site], which takes all the other cases.
	OpBuiltin // has no common case
	OpAdd
	OpAddConst
	OpSubtract
	OpSubtractConst
	OpMultiply
	OpMultiplyConst
	OpDivide
	OpDivideConst
	OpRemainder
	OpRemainderConst // by a positive whole number
	OpNegate
	OpAbs
	OpFloor
	OpSqrt
	OpMin
	OpMax
	OpLength
	OpGet      // B of A
	OpGetConst // the index Index of A
	OpGetFrom  // B of K
	OpGetField // the field Index of A
	OpSetField // the field Index of A to B
	OpPushBack // B onto A

	// These are the same, but give a boolean, and also branch on it.
	OpLess
	OpLessConst
	OpLessOrEqual
	OpLessOrEqualConst
	OpGreaterConst
	OpGreaterOrEqualConst
	OpEqual
	OpEqualConst
	OpUnequal
	OpUnequalConst
	OpMatches // == with a K that [value.Value.Matches] takes
	OpDiffers
	OpNot
	OpAnd
	OpOr
	OpHasField

	OpArray       // of the site's Args
	OpRecord      // of its Shape and Args
	OpOpen        // as in the bytecode
	OpCloseArray  // likewise
	OpCloseObject // likewise

	OpCaptured // slot Index of the Env at Level, from the Env A on
	OpClosure  // of the function Index, and the first Env outside Level from A on
	OpNewEnv   // at Level, within the first Env outside the level Index from A on, with the site's Args as its slots
	OpSetSlot  // slot Index of the Env A to B
	OpOwnEnv   // that of the present call of function Index; only at the start of a unit

	// These push as OpPush does first.
	OpCall      // the closure in Dst
	OpCallConst // the closure K, whose address is Index
	OpReturn

	OpCallBuiltin // one that works on the stack, or calls functions

	// The loops count their turns in B, and go on at Else when they have ended.
	OpNextTurn // while B is less than A
	OpNextItem // of the array A
	OpThisItem // of the array A, once more
	OpGatherer // an empty array, with room for the items of A if Count is 1
	OpGather   // add B to the array A
)

// Instr is one instruction. It points to the next, so there are no jumps.
type Instr struct {
	Op           Op
	Dst, A, B, C Register
	Count        uint8
	Top          Register // of a call: where the callee's registers start
	HasUnknown   bool     // among the registers that it pushes
	Covers       bool     // of a call: it first pushes a barrier, and the Args of its site
	IsTail       bool     // of a call: it replaces the one that the unit runs in

	// Expects is set for the results that are taken for data. If one is a function, the code exits.
	Expects Surprise

	IsHoisted bool // of an OpCaptured: it stands before the word that needs it
	NeedsEnv  bool // of the first of a function: a call has to put the Env in register 0

	Steps uint16 // that it counts: most leave theirs to the next call, return or turn of a loop
	Index int32
	Level int32

	TailCall int32 // of a call: what its frame notes as the last tail call

	Next, Else *Instr
	K          value.Value
	Site       *Site
}

// Site is what an instruction needs outside its common case.
type Site struct {
	// Snapshot is the state to go on from. It lacks the arguments of a builtin, which the machine has pushed by then.
	Snapshot

	Unit *Unit
	Live RegisterSet
	Top  int // of Live

	Builtin int32
	Args    []Operand // registers and constants, in the order in which they were pushed
	Shape   *value.Shape

	// Waiting is the state of a caller until its call returns.
	Waiting *Site

	// Of a caller that waits with a barrier: the address of the call, and how often the machine has had to replace that.
	Covering int32
	Reveals  int
}
