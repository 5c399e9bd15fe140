package syntax

import (
	"slices"
	"strconv"
)

// Linker joins an entry of a REPL and the earlier ones whose macros it needs into one program. They share
// variables and macros by name, and each has its own labels.
type Linker struct {
	linked      Program
	macros, run []Instr
	entries     int
}

// NewLinker starts with the variables that exist, which keep their order.
func NewLinker(variables []string) *Linker {
	l := &Linker{}
	for _, name := range variables {
		l.linked.Variables.add(name)
	}
	return l
}

// Add adds an entry, with its offsets raised by base. Only the first one runs. IsCurrent tells which of
// its macros have not been defined again since.
func (l *Linker) Add(entry *Program, base int32, isCurrent func(macro string) bool) {
	l.entries++
	own := " " + strconv.Itoa(l.entries) // No name in a source holds a blank.
	firstLabel := int32(len(l.linked.Labels.List))
	for _, label := range entry.Labels.List {
		l.linked.Labels.add(label + own)
	}
	instrs := slices.Clone(entry.Instrs)
	for i := range instrs {
		instrs[i].At += base
		for j := range instrs[i].Operands {
			switch operand := &instrs[i].Operands[j]; {
			case operand.IsPopped:
			case operand.Role == Variable:
				operand.Number = l.linked.Variables.add(entry.Variables.List[operand.Number])
			case operand.Role == Target, operand.Role == NewLabel:
				operand.Number += firstLabel
			case operand.Role == NewMacro && !isCurrent(entry.Macros.List[operand.Number]):
				operand.Number = l.linked.Macros.add(entry.Macros.List[operand.Number] + own)
			case operand.Role == NewMacro, operand.Role == Callee:
				operand.Number = l.linked.Macros.add(entry.Macros.List[operand.Number])
			}
		}
	}
	if l.entries == 1 {
		l.run, l.linked.Start = instrs, entry.Start
	} else {
		l.macros = append(append(l.macros, instrs...), Instr{Op: Done, At: base})
	}
}

// Program returns the result.
func (l *Linker) Program() *Program {
	linked := l.linked
	linked.Instrs, linked.Start = slices.Concat(l.macros, l.run), len(l.macros)+linked.Start
	return &linked
}
