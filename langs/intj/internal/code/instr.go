// Package code defines the bytecode that package compile writes and package vm runs.
package code

// Op is what an instruction does.
type Op uint8

// The opcodes, with their operands. To "use" a value is to call it if it is a function, and else to push it.
const (
	Const   Op = iota // push constant A
	Literal           // push a copy of constant A, because arrays can change

	Local    // use local A
	Captured // use slot A of the Env at level B
	Global   // use global A
	Imported // use global A, which module B must have loaded
	Unknown  // fail: the name has no binding

	Bind       // pop into the next local
	BindShared // the same, and into slot A of the call's Env at level B, if it has one yet
	BindGlobal // pop into global A

	Closure // push function A; unless B is None, first give this call of function B its Env
	Call    // call builtin A, which is the Operator B if it has one
	Return  // leave the function

	Open        // push a new marker
	CloseArray  // replace all from that marker up with an array
	CloseObject // replace all from that marker up with an object

	Import // run module A on an empty stack, unless it has been started
	Loaded // mark module A as loaded, and leave it

	Jump        // go to A
	JumpIfFalse // pop, and go to A if that was false or null
	Guard       // go to A unless the name at address B just pushes a value

	Word   // tell the debugger that the word at offset A is next
	Resume // take the next step of builtin A, which calls functions
	Break  // leave the with_break that made this function
	Halt   // end the run
)

// None is an operand that is absent.
const None = -1

// Instr is one instruction.
type Instr struct {
	Op       Op
	Shortcut Shortcut
	IsTail   bool // a call that it makes replaces the present one
	A, B     int32
}

// Shortcut is a quick way through the common case of an instruction, and perhaps of the next few. It
// changes nothing else: in any other case the machine does what Op says, and goes on one at a time.
type Shortcut uint8

// The shortcuts, with the instructions that each covers.
const (
	NoShortcut      Shortcut = iota
	PushConst                // Const
	PushLocal                // Local
	UseCaptured              // Captured
	UseGlobal                // Global
	UseImported              // Imported
	BindLocal                // Bind
	BindSharedLocal          // BindShared
	PushClosure              // Closure
	Leave                    // Return
	Go                       // Jump
	Branch                   // JumpIfFalse
	GuardLocal               // Guard, of a Local
	Dup                      // Call of dup
	Swap                     // Call of swap
	Drop                     // Call of pop
	Calculate                // Call of an arithmetic operator
	Test                     // Call of a comparison
	CalculateConst           // Const, Local, Calculate
	CalculateLocals          // Local, Local, Calculate
	BranchOnConst            // Guard, Const, Local, Test, JumpIfFalse
	BranchOnLocals           // Guard, Guard, Local, Local, Test, JumpIfFalse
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
func (o Operator) IsComparison() bool { return 0 < o && o < Add }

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
