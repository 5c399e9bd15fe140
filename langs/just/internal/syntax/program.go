// Package syntax parses JUST and resolves its names.
//
//	LINE    = [ INSTRUCTION { OPERAND } ] [ "//" COMMENT ]
//	OPERAND = NUMBER | NAME | "$"
package syntax

// Op is an instruction.
type Op uint8

// The instructions.
const (
	Prestack Op = iota
	Main
	Done
	Push
	Pop
	Swap
	Dup
	Out
	OutC
	Print
	PrintC
	Add
	Sub
	Mul
	Div
	Mod
	Inc
	Dec
	IsEqual
	IsNotEqual
	IsGreater
	IsLesser
	Def
	Set
	Get
	IncV
	DecV
	VarIndex
	Label
	Jmp
	JmpZ
	JmpIndex
	Macro
	End
	Call
)

// Role is what an operand stands for.
type Role uint8

// The roles. A '$' can take the first three.
const (
	Value Role = iota + 1
	Variable
	Target   // a label
	Callee   // a macro
	NewLabel // of a LABEL line
	NewMacro // of a MACRO line
	Count    // of arguments
)

type form struct {
	name  string
	roles [2]Role
}

var forms = [...]form{
	Prestack: {"@PRESTACK", [2]Role{Count}}, Main: {name: "MAIN"}, Done: {name: "DONE"},
	Push: {"PUSH", [2]Role{Value}}, Pop: {name: "POP"}, Swap: {name: "SWAP"}, Dup: {name: "DUP"},
	Out: {name: "OUT"}, OutC: {name: "OUTC"}, Print: {"PRINT", [2]Role{Variable}}, PrintC: {"PRINTC", [2]Role{Variable}},
	Add: {name: "ADD"}, Sub: {name: "SUB"}, Mul: {name: "MUL"}, Div: {name: "DIV"}, Mod: {name: "MOD"},
	Inc: {name: "INC"}, Dec: {name: "DEC"},
	IsEqual: {name: "ISEQUAL"}, IsNotEqual: {name: "ISNOTEQUAL"}, IsGreater: {name: "ISGREATER"}, IsLesser: {name: "ISLESSER"},
	Def: {"DEF", [2]Role{Variable, Value}}, Set: {"SET", [2]Role{Variable, Value}}, Get: {"GET", [2]Role{Variable}},
	IncV: {"INCV", [2]Role{Variable}}, DecV: {"DECV", [2]Role{Variable}}, VarIndex: {"VARINDEX", [2]Role{Variable}},
	Label: {"LABEL", [2]Role{NewLabel}}, JmpIndex: {"JMPINDEX", [2]Role{Target}},
	Jmp: {"JMP", [2]Role{Variable, Target}}, JmpZ: {"JMPZ", [2]Role{Variable, Target}},
	Macro: {"MACRO", [2]Role{NewMacro}}, End: {name: "END"}, Call: {"CALL", [2]Role{Callee}},
}

func (op Op) String() string { return forms[op].name }

// Operand is an operand with its name resolved. An absent one is the zero value.
type Operand struct {
	At       int32 // a byte offset
	Role     Role
	IsPopped bool  // it is '$'
	Number   int32 // the value or count, or the index of the name in its [Names]
}

// Instr is one line.
type Instr struct {
	Op       Op
	At       int32
	Operands [2]Operand
}

// Names numbers names in the order in which they are added.
type Names struct {
	List  []string
	index map[string]int32
}

// Find returns the number of a name.
func (n *Names) Find(name string) (int32, bool) {
	number, found := n.index[name]
	return number, found
}

// add returns the number of a name, which may be new.
func (n *Names) add(name string) int32 {
	number, found := n.index[name]
	if !found {
		if n.index == nil {
			n.index = map[string]int32{}
		}
		number = int32(len(n.List))
		n.index[name], n.List = number, append(n.List, name)
	}
	return number
}

// Program is a program without errors.
type Program struct {
	Instrs                    []Instr
	Start                     int    // the index of the first MAIN
	Prestack                  *Instr // nil if there is none
	Variables, Labels, Macros Names
}

// Defined lists the variables that some instruction creates. With setCreates, SET does so too.
func (p *Program) Defined(setCreates bool) (names []string, isDefined []bool) {
	isDefined = make([]bool, len(p.Variables.List))
	for _, in := range p.Instrs {
		if variable := in.Operands[0]; (in.Op == Def || in.Op == Set && setCreates) && !variable.IsPopped && !isDefined[variable.Number] {
			names, isDefined[variable.Number] = append(names, p.Variables.List[variable.Number]), true
		}
	}
	return names, isDefined
}
