package compile

import (
	"sort"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/value"
)

// The code that every program starts with. An OpResume for each builtin follows it.
const (
	BreakAddress = iota
	HaltAddress
	FirstResume
)

// BreakFunction is the number of the function that with_break hands out.
const BreakFunction = 0

// Program is the code of a source and its imports. In a REPL it only grows, so addresses and closures stay
// valid. A run changes nothing in it but the constants.
type Program struct {
	Code      []Instr
	Words     []*Word // the source of each instruction; nil for those that have none
	Constants []value.Value
	Functions []Prototype
	Modules   []int32 // the address of each
	Globals   int32   // how many slots they take
	Builtins  []Builtin
	Mode      Mode

	written []int32 // the functions that have code, in its order
}

// FunctionAt returns the function whose code has an address, which must not be that of a module or a builtin.
func (p *Program) FunctionAt(address int32) *Prototype {
	after := sort.Search(len(p.written), func(i int) bool { return p.Functions[p.written[i]].Address > address })
	return &p.Functions[p.written[after-1]]
}

// ResumedAt returns the builtin whose OpResume has an address, if it is that of one.
func (p *Program) ResumedAt(address int32) (builtin *Builtin, ok bool) {
	if in := p.Code[address]; in.Op == OpResume {
		return &p.Builtins[in.A], true
	}
	return nil, false
}

// Prototype is the code of a pair of parentheses, which all its closures share.
type Prototype struct {
	Address int32
	*Function
}

// Builtin is what the compiler knows of a function of the library.
type Builtin struct {
	Name     string
	Params   []string // as they are written, so the first is the top of the stack
	Help     string
	Effect   StackEffect
	Constant value.Value // for ReturnsConstant
	Operator Operator
	FastPath FastPath
	Branches int // of `if` and `when`, which the compiler can turn into jumps

	// IsWeak keeps an import of the library from hiding a program's own meaning of the name. A function
	// that is added to the library needs it, since programs may have taken its name.
	IsWeak bool
}

// Usage returns how a call is written, such as "get x key".
func (b *Builtin) Usage() string { return strings.Join(append([]string{b.Name}, b.Params...), " ") }

// StackEffect is what a builtin leaves in place of its arguments.
type StackEffect uint8

// The stack effects.
const (
	ReturnsData     StackEffect = iota // one value that is no function
	ReturnsConstant                    // always the same one
	ReturnsAny                         // one value
	ReturnsNothing
	UnknownEffect // it takes and leaves what it likes
)

func (e StackEffect) pushesOne() bool {
	return e == ReturnsData || e == ReturnsConstant || e == ReturnsAny
}
