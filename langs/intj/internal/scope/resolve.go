package scope

import (
	"cmp"
	"maps"
	"math"

	"github.com/esorun/esorun/langs/intj/internal/fault"
	"github.com/esorun/esorun/langs/intj/internal/load"
	"github.com/esorun/esorun/langs/intj/internal/meter"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

const notYet = math.MaxInt

// Options adapt a [Resolver].
type Options struct {
	// Interactive lets an entry bind a name again, and use one that only a later entry binds.
	Interactive bool

	// ShareAll lets inner functions keep all the bindings around them, for a debugger to show.
	ShareAll bool
}

// Resolver resolves the entries of one session. A program that is run whole is one entry.
type Resolver struct {
	meter   *meter.Meter
	options Options
	library *Scope
	modules map[*load.Module]*Module
	order   int

	// Globals is how many global slots have been given out.
	Globals int32

	// Top is the scope of the last entry, which the next one continues.
	Top       *Scope
	topSlots  map[string]int32
	topNames  map[string]*Binding
	rootNames map[string]*Binding

	// Place is the word that is being resolved, for the position of a fault.
	Place *Word
}

// NewResolver returns a resolver whose outermost scope holds the library, with and without "std.".
func NewResolver(m *meter.Meter, library []*Binding, options Options) *Resolver {
	r := &Resolver{
		meter: m, options: options, library: &Scope{}, modules: map[*load.Module]*Module{},
		topSlots: map[string]int32{}, rootNames: map[string]*Binding{},
	}
	for _, prefix := range []string{"std.", ""} {
		for _, builtin := range library {
			b := *builtin
			b.Name = prefix + b.Name
			r.library.Bindings, r.rootNames[b.Name] = append(r.library.Bindings, &b), &b
		}
	}
	r.Top, r.topNames = r.library, r.rootNames
	return r
}

// Resolve resolves an entry and the modules that were loaded with it, which follow it.
func (r *Resolver) Resolve(sources []*load.Module) []*Module {
	// Imports may form a cycle, so each module declares its bindings before any is resolved.
	modules := make([]*Module, len(sources))
	walkers := make([]walker, len(sources))
	for i, source := range sources {
		module := &Module{Index: int32(len(r.modules)), Module: source}
		module.Body = &Block{Scope: Scope{Parent: r.library, Function: &Function{}, Module: module}}
		walkers[i] = walker{Resolver: r, source: source, names: map[string]*Binding{}}
		if i == 0 && r.options.Interactive {
			module.Body.Parent, walkers[i].names, walkers[i].entry = r.Top, maps.Clone(r.topNames), &module.Body.Scope
		}
		module.exports = walkers[i].declare(module.Body, source.Words)
		r.modules[source], modules[i] = module, module
	}
	for i, module := range modules {
		walkers[i].resolve(module.Body, module.exports)
	}
	r.Top, r.topNames = &modules[0].Body.Scope, walkers[0].names
	return modules
}

// walker resolves one module.
type walker struct {
	*Resolver
	source *load.Module
	names  map[string]*Binding // the nearest meaning of each name, short of the library
	entry  *Scope              // that of an interactive entry
}

// declare fills a block with its words, and returns its own bindings.
func (w *walker) declare(block *Block, words []syntax.Word) (own []*Binding) {
	w.meter.Retain(len(words) * (meter.Bytes[Word](1) + meter.Bytes[syntax.Word](1)))
	block.Words = make([]Word, len(words))
	var bound map[string]*Binding
	for i := range words {
		word := &block.Words[i]
		*word, w.Place = Word{Word: &words[i], Scope: &block.Scope}, word
		if w.meter.Poll(); word.Kind != syntax.Bind {
			continue
		}
		name := syntax.Fold(word.Text)
		if word.Binding = bound[name]; word.Binding == nil {
			if bound == nil {
				bound = map[string]*Binding{}
			}
			word.Binding = w.newBinding(Binding{Name: name, Owner: block.Function, Doc: word.Doc, at: word.At})
			w.assignGlobal(word.Binding, word.Scope)
			bound[name], own = word.Binding, append(own, word.Binding)
		} else if word.Scope != w.entry {
			w.failBoundTwice(word)
		}
	}
	return own
}

func (w *walker) newBinding(b Binding) *Binding {
	w.meter.Retain(meter.Bytes[Binding](2) + len(b.Name)) // The second stands for its entries in maps and lists.
	b.Shared, b.order = NotShared, notYet
	return &b
}

// assignGlobal gives a slot to a binding of a module. That of a function gets its own when it runs.
func (w *walker) assignGlobal(b *Binding, in *Scope) {
	switch {
	case in.Function.Level > 0:
		b.Storage = Local
	case in == w.entry:
		b.Storage, b.Slot = Global, w.topSlot(b.Name)
	default:
		b.Storage, b.Slot = Global, w.Globals
		w.Globals++
	}
}

// topSlot returns the one slot that a name has in all entries, so that old functions see its new value.
func (r *Resolver) topSlot(name string) int32 {
	if _, ok := r.topSlots[name]; !ok {
		r.topSlots[name] = r.Globals
		r.Globals++
	}
	return r.topSlots[name]
}

func (w *walker) failBoundTwice(word *Word) {
	failure := fault.Fatal(sdk.SyntaxError, "%q is bound twice", fault.Shorten(word.Text)).
		WithHint("a binding never changes, so the new value needs a new name")
	first := w.source.Source.Position(int(word.Binding.at))
	failure.Err.WithNotes(sdk.Diagnostic{Severity: sdk.SeverityNote, Position: first, Message: "it is first bound here"})
	failure.Raise()
}

// resolve brings a block's imports and then its own bindings into scope, and resolves its words.
func (w *walker) resolve(block *Block, own []*Binding) {
	imported := w.declareImports(block)
	w.enter(&block.Scope, own)
	for i := range block.Words {
		word := &block.Words[i]
		w.order++
		word.order, w.Place = w.order, word
		switch w.meter.Poll(); word.Kind {
		case syntax.Name:
			w.use(word)
		case syntax.Bind:
			w.bind(word)
			if i > 0 && block.Words[i-1].Kind == syntax.Function {
				word.Binding.Inner = block.Words[i-1].Block
			}
		case syntax.Import:
			for _, b := range imported[word] {
				b.order = w.order
			}
		case syntax.Function, syntax.Array, syntax.Object:
			w.nest(word)
		}
	}
}

func (w *walker) nest(word *Word) {
	around := word.Scope
	w.meter.Retain(meter.Bytes[Block](1) + meter.Bytes[syntax.Detail](1))
	block := &Block{Scope: Scope{Parent: around, Function: around.Function, Module: around.Module}}
	if word.Block = block; word.Kind == syntax.Function {
		block.Function = &Function{Level: around.Function.Level + 1}
	}
	w.resolve(block, w.declare(block, word.Body))
	for i := len(block.Bindings) - 1; i >= 0; i-- {
		w.names[block.Bindings[i].Name] = block.Bindings[i].Outer
	}
}

func (w *walker) nearest(name string) *Binding { return cmp.Or(w.names[name], w.rootNames[name]) }

func (w *walker) enter(scope *Scope, bindings []*Binding) {
	for _, b := range bindings {
		b.Outer, w.names[b.Name] = w.nearest(b.Name), b
		scope.Function.Declares = true
		w.meter.Poll()
	}
	scope.Bindings = append(scope.Bindings, bindings...)
}

func (w *walker) bind(word *Word) {
	b := word.Binding
	if b.order = min(b.order, word.order); b.Storage == Local {
		b.Slot = b.Owner.locals
		b.Owner.locals++
		if b.Shared != NotShared {
			b.Owner.Shared[b.Shared] = b.Slot
		} else if w.options.ShareAll {
			share(b)
		}
	}
}

func (w *walker) use(word *Word) {
	name := syntax.Fold(word.Text)
	if word.Binding = w.nearest(name); word.Binding == nil && w.entry != nil {
		word.Binding = &Binding{Name: name, Storage: Global, Slot: w.topSlot(name)}
	}
	// Any of the bindings up to the first that has surely run may be the one. If one is shared already, so
	// are those beyond it.
	for b := word.Meaning(word.Scope.Function); b != nil && b.Owner != word.Scope.Function; b = b.Outer {
		if b.Storage == Local {
			if b.Shared != NotShared {
				return
			}
			share(b)
		}
		if b.order < word.order {
			return
		}
	}
}

func share(b *Binding) {
	b.Shared = int32(len(b.Owner.Shared))
	b.Owner.Shared = append(b.Owner.Shared, b.Slot)
}

// declareImports brings the names of a block's imports into scope, and returns those of each.
func (w *walker) declareImports(block *Block) (imported map[*Word][]*Binding) {
	for i := range block.Words {
		if word := &block.Words[i]; word.Kind == syntax.Import {
			if imported == nil {
				imported = map[*Word][]*Binding{}
			}
			w.Place = word
			imported[word] = w.importedBy(word)
			w.enter(&block.Scope, imported[word])
		}
	}
	return imported
}

func (w *walker) importedBy(word *Word) (bindings []*Binding) {
	prefix := ""
	if word.Alias != syntax.NoPrefix {
		prefix = syntax.Fold(cmp.Or(word.Alias, load.Prefix(word.Text))) + "."
	}
	add := func(origin *Binding, storage Storage, module *Module) {
		bindings = append(bindings, w.newBinding(Binding{
			Name: prefix + origin.Name, Storage: storage, Slot: origin.Slot, Module: module, Owner: word.Scope.Function, origin: origin,
		}))
	}
	if word.Text == "" {
		for _, builtin := range w.library.Bindings[len(w.library.Bindings)/2:] { // Those without "std.".
			if !builtin.GivesWay || w.nearest(prefix+builtin.Name) == nil {
				add(builtin, Builtin, nil)
			}
		}
	}
	for _, target := range w.source.Targets[word.At] {
		module := w.modules[target]
		word.Modules = append(word.Modules, module)
		for _, export := range module.exports {
			add(export, Imported, module)
		}
	}
	return bindings
}
