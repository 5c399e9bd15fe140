package compile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
)

// opForms holds the name of each opcode in a listing, and how many of its operands are shown.
var opForms = [opCount]struct {
	name     string
	operands int
}{
	OpConst: {"const", 1}, OpLiteral: {"literal", 1},
	OpLocal: {"local", 1}, OpCaptured: {"captured", 2}, OpGlobal: {"global", 1}, OpImported: {"imported", 2}, OpUnknown: {"unknown", 0},
	OpBind: {"bind", 0}, OpBindShared: {"bind-shared", 2}, OpBindGlobal: {"bind-global", 1},
	OpClosure: {"closure", 2}, OpCall: {"call", 0}, OpReturn: {"return", 0},
	OpOpen: {"open", 0}, OpCloseArray: {"close-array", 0}, OpCloseObject: {"close-object", 0},
	OpImport: {"import", 1}, OpLoaded: {"loaded", 1},
	OpJump: {"jump", 1}, OpJumpIfFalse: {"jump-if-false", 1}, OpGuard: {"guard", 2},
	OpWord: {"word", 1}, OpResume: {"resume", 1}, OpBreak: {"break", 0}, OpHalt: {"halt", 0},
}

// Listing returns the program as text: address, source line, instruction, and what it came from.
func (p *Program) Listing(heap *value.Heap) string {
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
		heap.Poll()
		if heading, ok := headings[address]; ok {
			fmt.Fprintf(&text, "%s:\n", heading)
		}
		in, line, remark := p.Code[address], "", ""
		if word := p.Words[address]; word != nil {
			line, remark = lines.place(word), value.Shorten(word.Text)
		}
		if in.Op == OpConst || in.Op == OpLiteral {
			remark = describeConstant(heap, p.Constants[in.A])
		}
		row := fmt.Sprintf("%6d  %-16s %-34s %s", address, line, in, remark)
		heap.Charge(len(row))
		text.WriteString(strings.TrimRight(row, " ") + "\n")
	}
	return text.String()
}

func describeConstant(heap *value.Heap, constant value.Value) string {
	switch constant.Kind() {
	case value.KindArray:
		return fmt.Sprint("an array of length ", constant.AsArray().Len())
	case value.KindObject:
		return fmt.Sprint("an object of length ", constant.AsObject().Len())
	case value.KindSymbol:
		return fmt.Sprintf("%q:", value.Shorten(constant.AsString().Text()))
	case value.KindString:
		return fmt.Sprintf("%q", value.Shorten(constant.AsString().Text()))
	}
	var text string
	syntax.EncodeJSON(heap, constant, syntax.Display, func(part string) { text += part })
	return text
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
	return text
}

// lineIndex holds the offsets of each module's line breaks, since a listing asks for each instruction.
type lineIndex map[*Module][]int32

func (x lineIndex) place(word *Word) string {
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
