package syntax

import (
	"maps"
	"slices"

	"github.com/esorun/esorun/sdk"
)

// Entries is what a REPL remembers of its entries: their macros, their labels, and the code that follows those.
//
// Entries count as the lines of one growing MAIN. So a jump to an earlier label runs all that was entered
// since, and arrives at the latest entry again. An entry with a MAIN of its own, such as a loaded file, is a
// whole program instead: it starts the labels afresh, and a run that reaches its end stops.
//
// A call finds its macro when it runs, so a new definition reaches old callers. A jump keeps the label that it
// named when it was entered, so a second loop can use the name of the first.
//
// The zero value remembers nothing.
type Entries struct {
	macros   map[string]*entry // the latest that defines each
	labels   map[string]*label // likewise
	numbered []*label          // by the index that JMPINDEX gives

	count            int
	latest           *entry
	last, beforeLast *entry // of the growing MAIN; nil until it has a label
}

type entry struct {
	*Program
	source    sdk.Source
	number    int
	isProgram bool
	labels    []*label // by their numbers in Program, with those of earlier entries
	hasLabel  bool     // of its own, outside its macros
	next      *entry   // in the growing MAIN

	macroSymbols map[string]sdk.Symbol // nil until they are first completed
}

type label struct {
	owner    *entry
	isInMain bool // the growing one
}

// Add parses an entry, and makes it the latest unless it has problems. IsOpen tells that it ends inside a macro.
func (s *Entries) Add(source sdk.Source) (parsed *Program, problems *Problems, isOpen bool) {
	p, isOpen := parseEntry(source.Text, slices.Sorted(maps.Keys(s.macros)), slices.Sorted(maps.Keys(s.labels)))
	if p.Any() {
		return nil, &p.Problems, isOpen
	}
	s.count++
	e := &entry{Program: &p.Program, source: source, number: s.count, isProgram: p.hasMain && len(p.Instrs) > 1}
	for _, name := range e.Labels.List {
		e.labels = append(e.labels, s.labels[name])
	}
	if e.isProgram || s.labels == nil {
		s.labels, s.numbered, s.last = map[string]*label{}, nil, nil
	}
	if s.macros == nil {
		s.macros = map[string]*entry{}
	}
	s.define(e)

	s.latest, s.beforeLast = e, s.last
	if s.last != nil {
		s.last.next = e
	}
	if s.last != nil || e.hasLabel {
		s.last = e
	}
	return e.Program, &p.Problems, false
}

func (s *Entries) define(e *entry) {
	for i, in := range e.Instrs {
		switch number := in.Operands[0].Number; in.Op {
		case Macro:
			s.macros[e.Macros.List[number]] = e
		case Label:
			defined := &label{owner: e, isInMain: !e.isProgram && i >= e.Start}
			e.labels[number], s.labels[e.Labels.List[number]] = defined, defined
			e.hasLabel = e.hasLabel || defined.isInMain
		}
	}
	// The parser numbers an entry's own labels first, in the order of their lines.
	for _, l := range e.labels {
		if l.owner == e {
			s.numbered = append(s.numbered, l)
		}
	}
}

// Withdraw takes the latest entry, which has failed, out of the growing MAIN, so that it does not fail in every
// turn of a loop. One with a label has to stay. Its macros stay in any case.
func (s *Entries) Withdraw() {
	if s.last == s.latest && s.last != nil && !s.last.hasLabel {
		s.last, s.beforeLast.next = s.beforeLast, nil
	}
}

// addEarlier adds the names that are defined outside the text. It comes last, since it numbers none.
func (a *analyser) addEarlier(variables []string, earlier *Entries) {
	for _, name := range variables {
		a.variables.Symbols = append(a.variables.Symbols, sdk.Symbol{Name: name, Class: a.variables.class})
	}
	for name := range earlier.labels {
		a.labels.Symbols = append(a.labels.Symbols, sdk.Symbol{Name: name, Class: a.labels.class})
	}
	for name, definer := range earlier.macros {
		a.macros.Symbols = append(a.macros.Symbols, definer.macroSymbol(name))
	}
}

// macroSymbol returns a macro of the entry with its comment, and without the places that only that entry has.
func (e *entry) macroSymbol(name string) sdk.Symbol {
	if e.macroSymbols == nil {
		e.macroSymbols = map[string]sdk.Symbol{}
		for _, s := range analyseLines(e.source.Text, false).macros.Symbols {
			e.macroSymbols[s.Name] = sdk.Symbol{Name: s.Name, Class: s.Class, Signature: s.Signature, Help: s.Help}
		}
	}
	return e.macroSymbols[name]
}
