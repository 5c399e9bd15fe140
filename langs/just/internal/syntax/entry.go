package syntax

import (
	"slices"
	"strings"
)

// parseEntry parses an entry of a REPL, which needs no MAIN and may use the macros and labels of earlier ones.
// Without a MAIN, all that lies outside its macros runs. IsOpen tells that it ends inside a macro.
func parseEntry(text string, earlierMacros, earlierLabels []string) (p *parser, isOpen bool) {
	p = &parser{isEntry: true}
	for words := range lines(text) {
		p.declare(words)
	}
	for _, name := range earlierMacros {
		p.Macros.add(name)
	}
	for _, name := range earlierLabels {
		p.Labels.add(name)
	}
	for words := range lines(text) {
		p.line(words)
	}
	isOpen = p.openMacro != nil
	if p.closeMacro(); !p.hasMain {
		p.putMacrosFirst()
	}
	return p, isOpen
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
