// Package scope finds the binding that each name stands for, and gives each binding a slot.
//
// The words of a function run once each and in order, so whether its own binding has run is known
// here. A function inside it may be called at any time; its name leads to the nearest binding and, while
// that has not run, along [Binding.Outer] to the next.
package scope

import (
	"iter"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/load"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// Storage tells where the value of a binding is.
type Storage uint8

// The storages, with what Slot is for each.
const (
	Builtin  Storage = iota // an index in the library
	Local                   // an index among the locals of a call
	Global                  // an index among the globals, which hold the bindings of all modules
	Imported                // the same, for use once Module has loaded
)

// NotShared is the [Binding.Shared] of a binding that no inner function sees.
const NotShared = -1

// Binding is one meaning of a name.
type Binding struct {
	Name    string // folded
	Storage Storage
	Slot    int32
	Shared  int32 // of a Local: its index in the Env of its call
	Module  *Module
	Outer   *Binding // the meaning that it hides
	Owner   *Function

	// GivesWay marks a Builtin that an import of the library leaves out if its name is taken.
	GivesWay bool

	Doc    string
	Inner  *Block   // the function to which it is bound, if that is written next to it
	origin *Binding // of an Imported
	order  int      // when it runs among the words; until that is known, later than all
	at     int32
}

// Definition returns the binding that b was imported from, or else b.
func (b *Binding) Definition() *Binding {
	if b.origin != nil {
		return b.origin
	}
	return b
}

// Module is one source, as a function whose bindings are global.
type Module struct {
	Index int32
	*load.Module
	Body    *Block
	exports []*Binding
}

// Function is a module or a pair of parentheses.
type Function struct {
	Level    int32   // 0 for a module
	Shared   []int32 // for each slot of its Env, the local that it copies
	Declares bool    // it binds or imports something
	locals   int32
}

// Scope holds the bindings of a module or of a pair of brackets of any kind.
type Scope struct {
	Parent   *Scope
	Function *Function
	Module   *Module
	Bindings []*Binding // of two with one name, the later hides the earlier
}

// Block is a scope with its words.
type Block struct {
	Scope
	Words []Word
}

// Word is a word of the source with what it refers to.
type Word struct {
	*syntax.Word
	Scope   *Scope
	Binding *Binding  // of a Bind; of a Name, the nearest meaning, which may be nil
	Block   *Block    // of a Function, Array or Object
	Modules []*Module // of an Import
	order   int
}

// Position returns the place of w.
func (w *Word) Position() sdk.Position { return w.Scope.Module.Source.Position(int(w.At)) }

// Meaning returns the nearest binding of a name, passing over those that the function that runs it has yet
// to reach. It is nil if there is none.
func (w *Word) Meaning(runner *Function) *Binding {
	b := w.Binding
	for b != nil && b.Owner == runner && b.order > w.order {
		b = b.Outer
	}
	return b
}

// Visible yields the bindings that are in scope, the nearest first, hidden ones too.
func (s *Scope) Visible() iter.Seq[*Binding] {
	return func(yield func(*Binding) bool) {
		for around := s; around != nil; around = around.Parent {
			for _, b := range slices.Backward(around.Bindings) {
				if !yield(b) {
					return
				}
			}
		}
	}
}

// Lookup returns the nearest binding of a name, or nil.
func (s *Scope) Lookup(name string) *Binding {
	name = syntax.Fold(name)
	for b := range s.Visible() {
		if b.Name == name {
			return b
		}
	}
	return nil
}
