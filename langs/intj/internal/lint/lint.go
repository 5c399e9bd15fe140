// Package lint finds code that runs, but most likely not as its author meant.
//
// A warning on a correct program costs more than a missed one, so each check asks for several signs at once.
package lint

import (
	"github.com/esorun/esorun/langs/intj/internal/code"
	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/scope"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
)

// Warn takes a slip and the word at which it stands.
type Warn func(*scope.Word, *fault.Fault)

// Check warns of the slips in a module.
func Check(m *meter.Meter, module *scope.Module, builtins []code.Builtin, warn Warn) {
	c := checker{meter: m, builtins: builtins, warn: warn}
	c.checkArguments(module.Body)
	c.checkAssignments(module.Body)
}

type checker struct {
	meter    *meter.Meter
	builtins []code.Builtin
	warn     Warn
}

// meaningOf returns the definition that a word names, or nil.
func meaningOf(word *scope.Word) *scope.Binding {
	if word.Kind != syntax.Name {
		return nil
	}
	b := word.Meaning(word.Scope.Function)
	if b == nil {
		return nil
	}
	return b.Definition()
}

// builtinOf returns the function of the library that a word names, or nil.
func (c *checker) builtinOf(word *scope.Word) *code.Builtin {
	b := meaningOf(word)
	if b == nil || b.Storage != scope.Builtin {
		return nil
	}
	return &c.builtins[b.Slot]
}

// startsLine reports whether a word of a block is the first of its line to run, and so the last written.
func startsLine(words []scope.Word, index int) bool {
	return index == 0 || words[index-1].At < words[index].At
}
