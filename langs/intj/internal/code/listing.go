package code

import (
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/scope"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

var opForms = [...]struct {
	name     string
	operands int
}{
	Const: {"const", 1}, Literal: {"literal", 1},
	Local: {"local", 1}, Captured: {"captured", 2}, Global: {"global", 1}, Imported: {"imported", 2}, Unknown: {"unknown", 0},
	Bind: {"bind", 0}, BindShared: {"bind-shared", 2}, BindGlobal: {"bind-global", 1},
	Closure: {"closure", 2}, Call: {"call", 0}, Return: {"return", 0},
	Open: {"open", 0}, CloseArray: {"close-array", 0}, CloseObject: {"close-object", 0},
	Import: {"import", 1}, Loaded: {"loaded", 1},
	Jump: {"jump", 1}, JumpIfFalse: {"jump-if-false", 1}, Guard: {"guard", 2},
	Word: {"word", 1}, Resume: {"resume", 1}, Break: {"break", 0}, Halt: {"halt", 0},
}

// fusedLengths holds how many instructions a shortcut covers, if that is more than one.
var fusedLengths = [...]int{CalculateConst: 3, CalculateLocals: 3, BranchOnConst: 5, BranchOnLocals: 6}

// Listing returns the program as text: address, source line, instruction, and what it came from.
// Describe words a constant.
func (p *Program) Listing(m *meter.Meter, describe func(value.Value) string) string {
	headings := map[int]string{}
	for i, function := range p.Functions {
		headings[int(function.Address)] = fmt.Sprintf("function %d", i)
	}
	for i, address := range p.Modules {
		headings[int(address)] = fmt.Sprintf("module %d", i)
	}
	lines := lineIndex{}
	var text strings.Builder
	for address := FirstResume + len(p.Builtins); address < len(p.Code); address++ {
		m.Poll()
		if heading, ok := headings[address]; ok {
			fmt.Fprintf(&text, "%s:\n", heading)
		}
		in, line, remark := p.Code[address], "", ""
		if word := p.Words[address]; word != nil {
			line, remark = lines.place(word), fault.Shorten(word.Text)
		}
		if in.Op == Const || in.Op == Literal {
			remark = describe(p.Constants[in.A])
		}
		row := fmt.Sprintf("%6d  %-16s %-34s %s", address, line, in, remark)
		m.Charge(len(row))
		text.WriteString(strings.TrimRight(row, " ") + "\n")
	}
	return text.String()
}

// String returns the instruction as a listing shows it.
func (in Instr) String() string {
	form := opForms[in.Op]
	text := form.name
	for _, operand := range []int32{in.A, in.B}[:form.operands] {
		if operand != None {
			text += fmt.Sprint(" ", operand)
		}
	}
	if in.IsTail {
		text += " (tail)"
	}
	if length := fusedLengths[in.Shortcut]; length > 0 {
		text += fmt.Sprintf(" (fuses %d)", length)
	}
	return text
}

// lineIndex holds the offsets of each module's line breaks, since a listing asks for each instruction.
type lineIndex map[*scope.Module][]int32

func (x lineIndex) place(word *scope.Word) string {
	module := word.Scope.Module
	breaks, ok := x[module]
	if !ok {
		for offset := range len(module.Source.Text) {
			if module.Source.Text[offset] == '\n' {
				breaks = append(breaks, int32(offset))
			}
		}
		x[module] = breaks
	}
	before, _ := slices.BinarySearch(breaks, word.At)
	return fmt.Sprintf("%s:%d", module.Source.Name, before+1)
}
