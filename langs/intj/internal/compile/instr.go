package compile

import "math"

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

// Apply does arithmetic, and reports whether it could, which for a remainder [WholeRemainder] decides.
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
	return WholeRemainder(a, b)
}

// WholeRemainder takes the remainder of two whole numbers that are not negative, and reports whether they are. It is
// much faster than that of floats, and calls nothing.
func WholeRemainder(a, b float64) (float64, bool) {
	m, n := int64(a), int64(b)
	if uint64(m|n) < 1<<62 && n != 0 && math.Float64bits(float64(m)) == math.Float64bits(a) && float64(n) == b {
		return float64(int64(uint64(m) % uint64(n))), true
	}
	return 0, false
}
