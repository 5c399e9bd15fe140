package compile

import (
	"iter"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// Storage tells where the value of a binding is.
type Storage uint8

// The storages, with what Slot is for each.
const (
	StorageBuiltin  Storage = iota // an index in the library
	StorageLocal                   // an index among the locals of a call
	StorageGlobal                  // an index among the globals, which hold the bindings of all modules
	StorageImported                // the same, for use once Module has loaded
)

// NotShared is the [Binding.Shared] of a binding that no inner function sees.
const NotShared = -1

// Binding is one meaning of a name.
type Binding struct {
	Name    string // folded
	Storage Storage
	Slot    int32
	Shared  int32 // of a local: its index in the Env of its call
	Module  *Module
	Outer   *Binding // the meaning that it hides
	Owner   *Function

	doc     string   // its /// comment
	builtin *Builtin // of one in the library's own scope
	Inner   *Block   // the function to which it is bound, if that is written next to it
	origin  *Binding // of an imported one
	order   int      // when it runs among the words; until that is known, later than all
	at      int32
}

// Definition returns the binding that b was imported from, or else b.
func (b *Binding) Definition() *Binding {
	if b.origin != nil {
		return b.origin
	}
	return b
}

// Doc returns the text that `help` shows, which is empty for a binding without a /// comment.
func (b *Binding) Doc() string {
	b = b.Definition()
	if b.builtin != nil {
		return b.builtin.Usage() + "\n" + b.builtin.Help
	}
	return b.doc
}

// Module is one source, as a function whose bindings are global.
type Module struct {
	Index int32
	*sourceFile
	Body    *Block
	exports []*Binding
}

// Function is a module or a pair of parentheses.
type Function struct {
	Level    int32   // 0 for a module
	Shared   []int32 // for each slot of its Env, the local that it copies
	Number   int32   // its index in [Program.Functions]; 0 until it has one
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

// BindingIn returns the nearest binding of a name when its code is a part of runner, which differs from its
// own function in an inlined branch. It passes over the bindings that runner has yet to reach, and is nil if
// none is left.
func (w *Word) BindingIn(runner *Function) *Binding {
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
