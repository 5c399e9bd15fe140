package compile

// Op is what an instruction does.
type Op uint8

// The opcodes, with their operands. To "use" a value is to call it if it is a function, and else to push it.
const (
	OpConst   Op = iota // push constant A
	OpLiteral           // push a copy of constant A, because arrays can change

	OpLocal    // use local A
	OpCaptured // use slot A of the Env at level B
	OpGlobal   // use global A
	OpImported // use global A, which module B must have loaded
	OpUnknown  // fail: the name has no binding

	OpBind       // pop into the next local
	OpBindShared // the same, and into slot A of the call's Env at level B, if it has one yet
	OpBindGlobal // pop into global A

	OpClosure // push function A; unless B is None, first give this call of function B its Env
	OpCall    // call builtin A, which is the Operator B if it has one
	OpReturn  // leave the function

	OpOpen        // push a new marker
	OpCloseArray  // replace all from that marker up with an array
	OpCloseObject // replace all from that marker up with an object

	OpImport // run module A on an empty stack, unless it has been started
	OpLoaded // mark module A as loaded, and leave it

	OpJump        // go to A
	OpJumpIfFalse // pop, and go to A if that was false or null
	OpGuard       // go to A unless the name at address B just pushes a value

	OpWord   // tell the debugger that the word at offset A is next
	OpResume // resume builtin A, whose callee has returned
	OpBreak  // leave the with_break that made this function
	OpHalt   // end the run

	opCount
)

// None is an operand that is absent.
const None = -1

// Instr is one instruction.
type Instr struct {
	Op       Op
	FastPath FastPath
	IsTail   bool // a call that it makes replaces the present one
	A, B     int32
}

// FastPath is a quick way through the common case of an instruction or, as a superinstruction, of the next
// few. It changes nothing else: in any other case the machine does what Op says, one instruction at a time.
type FastPath uint8

// The fast paths. Each is named after the opcode or the builtin that it covers.
const (
	NoFastPath FastPath = iota
	FastConst
	FastLocal
	FastCaptured
	FastGlobal
	FastImported
	FastBind
	FastBindShared
	FastClosure
	FastReturn
	FastJump
	FastJumpIfFalse
	FastGuard // of a local
	FastWord  // that the debugger need not see
	FastDup
	FastSwap
	FastPop
	FastArithmetic // a call of + - * / or %
	FastCompare    // a call of a comparison

	FusedArithmeticConst  // const, local, arithmetic
	FusedArithmeticLocals // local, local, arithmetic
	FusedBranchConst      // guard, const, local, compare, jump-if-false
	FusedBranchLocals     // guard, guard, local, local, compare, jump-if-false
)

// Operator is what a builtin does to two numbers. A comparison is the set of outcomes for which it holds.
type Operator int32

// The operators.
const (
	Less Operator = 1 << iota
	Equal
	Greater
	Unordered // one of them is NaN

	Add
	Subtract
	Multiply
	Divide
	Remainder
)

// IsComparison reports whether o gives a boolean.
func (o Operator) IsComparison() bool { return o&(Less|Equal|Greater|Unordered) != 0 }

// Holds applies a comparison.
func (o Operator) Holds(a, b float64) bool {
	switch {
	case a < b:
		return o&Less != 0
	case a > b:
		return o&Greater != 0
	case a == b:
		return o&Equal != 0
	}
	return o&Unordered != 0
}

// Apply does arithmetic, and reports whether it could. It takes the remainder only of positive whole
// numbers, so that it calls nothing and can be inlined.
func (o Operator) Apply(a, b float64) (float64, bool) {
	switch o {
	case Add:
		return a + b, true
	case Subtract:
		return a - b, true
	case Multiply:
		return a * b, true
	case Divide:
		return a / b, true
	}
	if m, n := int64(a), int64(b); m > 0 && n > 0 && m|n < 1<<53 && float64(m) == a && float64(n) == b {
		return float64(m % n), true
	}
	return 0, false
}
