package compile

import (
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
)

// Stepped compiles a program for the debugger.
func Stepped(parsed *syntax.Program) (*ir.Program, Inspector) {
	c := &compiler{strings: traceStrings(parsed.Body), literals: newLiteralPool(), hasSteps: true}
	return c.program(parsed), Inspector{index: c.index}
}

// Entry compiles an entry of a REPL, for the machine that ran the last one or for none.
func Entry(parsed *syntax.Program, m *machine.Machine) *ir.Program {
	// Earlier entries may have put a string anywhere, and later ones may change it.
	c := &compiler{strings: stringReach{cells: map[cellKey]bool{computedAddress: true}, areChanged: true}, literals: newLiteralPool()}
	if m != nil {
		c.literals.words = heap{words: m.Storage(heapMemory), tags: m.Storage(tagMemory)}.survivors()
	}
	return c.program(parsed)
}

// survivors returns the heap with only the strings that cells hold. No code is left to need the literals.
func (h heap) survivors() []int64 {
	overwrite(h.words, literalsEndWord, headerWords)
	h.collect()
	words := make([]int64, h.words.Load(endWord))
	for address := range words {
		words[address] = h.words.Load(int64(address))
	}
	return words
}
