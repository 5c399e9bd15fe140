package code

import (
	"github.com/esorun/esorun/langs/intj/internal/scope"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// The code that every program starts with. A Resume for each builtin follows it.
const (
	BreakAddress = iota
	HaltAddress
	FirstResume
)

// BreakFunction is the number of the function that with_break hands out.
const BreakFunction = 0

// Program is all the code of a session. It only grows, so addresses and closures stay valid.
type Program struct {
	Code      []Instr
	Words     []*scope.Word // the source of each instruction; nil for those that have none
	Constants []value.Value
	Functions []Function
	Modules   []int32 // the address of each
	Globals   int32
	Builtins  []Builtin
}

// Function is the code of a pair of parentheses.
type Function struct {
	Address int32
	*scope.Function
}

// Builtin is what the compiler knows of a function of the library.
type Builtin struct {
	Name     string
	Params   []string // as they are written, so the first is the top of the stack
	Help     string
	Result   Result
	Constant value.Value // for GivesConstant
	Operator Operator
	Shortcut Shortcut
	Choice   Choice

	// GivesWay keeps an import of the library from hiding a program's own meaning of the name. A function
	// that is added to the library needs it, since programs may have taken its name.
	GivesWay bool
}

// Result is what a builtin leaves in place of its arguments.
type Result uint8

// The results.
const (
	GivesData     Result = iota // one value that is no function
	GivesConstant               // always the same one
	GivesAnything               // one value
	GivesNothing
	Rearranges // it takes and leaves what it likes
)

// Choice marks the builtins that the compiler can turn into jumps. Its value is the number of branches.
type Choice int

// The choices.
const (
	OneWay Choice = 1 // when
	TwoWay Choice = 2 // if
)
