package syntax

import (
	"slices"
	"strings"
)

// ParseEntry parses an entry of a REPL, which needs no MAIN and may call the macros of earlier ones.
// Without a MAIN, all that lies outside its macros runs. IsOpen tells that it ends inside a macro.
func ParseEntry(text string, earlierMacros []string) (entry *Program, problems *Problems, isOpen bool) {
	p := &parser{}
	for words := range lines(text) {
		p.declare(words)
	}
	for _, name := range earlierMacros {
		p.Macros.add(name)
	}
	for words := range lines(text) {
		p.line(words)
	}
	isOpen = p.openMacro != nil
	if p.closeMacro(); !p.hasMain {
		p.putMacrosFirst()
	}
	return &p.Program, &p.Problems, isOpen
}

// putMacrosFirst takes a macro to reach up to the last END before the next one, since it may have several.
func (p *Program) putMacrosFirst() {
	var macros, main []Instr
	isAfterMacro, next := false, 0
	for i, in := range p.Instrs {
		switch {
		case in.Op == Macro:
			main, next, isAfterMacro = append(main, p.Instrs[next:i]...), i, true
		case in.Op == End && isAfterMacro:
			macros, next = append(macros, p.Instrs[next:i+1]...), i+1
		}
	}
	p.Instrs, p.Start = slices.Concat(macros, main, p.Instrs[next:]), len(macros)
}

// Named returns the names of the macros that instructions of one kind, Macro or Call, mention.
func (p *Program) Named(by Op) (names []string) {
	for _, in := range p.Instrs {
		if in.Op == by {
			names = append(names, p.Macros.List[in.Operands[0].Number])
		}
	}
	return names
}

// Spelling returns the instruction that starts a text, without its comment.
func Spelling(text string) string {
	var spelling []string
	for words := range lines(text) {
		for _, w := range words {
			spelling = append(spelling, w.text)
		}
		break
	}
	return strings.Join(spelling, " ")
}
