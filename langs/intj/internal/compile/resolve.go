package compile

import (
	"cmp"
	"maps"
	"math"

	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// notYet is the order of a binding that the resolver has not reached.
const notYet = math.MaxInt

// resolverOptions adapt a [resolver].
type resolverOptions struct {
	interactive bool // see [Config.Interactive]

	// shareAll lets inner functions keep all the bindings around them, for a debugger to show.
	shareAll bool

	mayBindTwice bool // for an editor, which has to make do with any text
}

// resolver resolves the entries of a REPL. A program that is run whole is one entry.
type resolver struct {
	meter   *value.Meter
	options resolverOptions
	library *Scope
	modules map[*sourceFile]*Module
	order   int // counts the words in the order in which they run

	// globals is how many global slots have been given out.
	globals int32

	// top is the scope of the last entry, which the next one continues.
	top       *Scope
	topSlots  map[string]int32
	topNames  map[string]*Binding
	rootNames map[string]*Binding

	// current is the word that is being resolved, for the position of a fault.
	current *Word
}

// newResolver returns a resolver whose outermost scope holds the library, with and without "std.".
func newResolver(m *value.Meter, builtins []Builtin, options resolverOptions) *resolver {
	r := &resolver{
		meter: m, options: options, library: &Scope{}, modules: map[*sourceFile]*Module{},
		topSlots: map[string]int32{}, rootNames: map[string]*Binding{},
	}
	for _, prefix := range []string{"std.", ""} {
		for i := range builtins {
			builtin := &builtins[i]
			b := &Binding{Name: prefix + builtin.Name, Storage: StorageBuiltin, Slot: int32(i), builtin: builtin}
			r.library.Bindings, r.rootNames[b.Name] = append(r.library.Bindings, b), b
		}
	}
	r.top, r.topNames = r.library, r.rootNames
	return r
}

// resolveAll resolves an entry and the modules that were loaded with it, which follow it.
func (r *resolver) resolveAll(sources []*sourceFile) []*Module {
	// Imports may form a cycle, so each module declares its bindings before any is resolved.
	modules := make([]*Module, len(sources))
	resolvers := make([]moduleResolver, len(sources))
	for i, source := range sources {
		module := &Module{Index: int32(len(r.modules)), sourceFile: source}
		module.Body = &Block{Scope: Scope{Parent: r.library, Function: &Function{}, Module: module}}
		resolvers[i] = moduleResolver{resolver: r, source: source, names: map[string]*Binding{}}
		if i == 0 && r.options.interactive {
			module.Body.Parent, resolvers[i].names, resolvers[i].entry = r.top, maps.Clone(r.topNames), &module.Body.Scope
		}
		module.exports = resolvers[i].declare(module.Body, source.Words)
		r.modules[source], modules[i] = module, module
	}
	for i, module := range modules {
		resolvers[i].resolve(module.Body, module.exports)
	}
	r.top, r.topNames = &modules[0].Body.Scope, resolvers[0].names
	return modules
}

// moduleResolver resolves one module.
type moduleResolver struct {
	*resolver
	source *sourceFile
	names  map[string]*Binding // the nearest meaning of each name, short of the library
	entry  *Scope              // that of an interactive entry
}

// declare fills a block with its words, and returns its own bindings.
func (r *moduleResolver) declare(block *Block, words []syntax.Word) (own []*Binding) {
	r.meter.Retain(len(words) * (value.SizeOf[Word](1) + value.SizeOf[syntax.Word](1)))
	block.Words = make([]Word, len(words))
	var bound map[string]*Binding
	for i := range words {
		word := &block.Words[i]
		*word, r.current = Word{Word: &words[i], Scope: &block.Scope}, word
		r.meter.Poll()
		if word.Kind != syntax.Bind {
			continue
		}
		name := syntax.Fold(word.Text)
		word.Binding = bound[name]
		if word.Binding == nil {
			if bound == nil {
				bound = map[string]*Binding{}
			}
			word.Binding = r.newBinding(Binding{Name: name, Owner: block.Function, doc: word.Doc, at: word.At})
			r.assignGlobal(word.Binding, word.Scope)
			bound[name], own = word.Binding, append(own, word.Binding)
		} else if word.Scope != r.entry && !r.options.mayBindTwice {
			r.failBoundTwice(word)
		}
	}
	return own
}

func (r *moduleResolver) newBinding(b Binding) *Binding {
	r.meter.Retain(value.SizeOf[Binding](2) + len(b.Name)) // The second stands for its entries in maps and lists.
	b.Shared, b.order = NotShared, notYet
	return &b
}

// assignGlobal gives a slot to a binding of a module. That of a function gets its own when it runs.
func (r *moduleResolver) assignGlobal(b *Binding, in *Scope) {
	switch {
	case in.Function.Level > 0:
		b.Storage = StorageLocal
	case in == r.entry:
		b.Storage, b.Slot = StorageGlobal, r.topSlot(b.Name)
	default:
		b.Storage, b.Slot = StorageGlobal, r.globals
		r.globals++
	}
}

// topSlot returns the one slot that a name has in all entries, so that old functions see its new value.
func (r *resolver) topSlot(name string) int32 {
	if _, ok := r.topSlots[name]; !ok {
		r.topSlots[name] = r.globals
		r.globals++
	}
	return r.topSlots[name]
}

func (r *moduleResolver) failBoundTwice(word *Word) {
	failure := value.Fatalf(sdk.SyntaxError, "%q is bound twice", value.Shorten(word.Text)).
		WithHint("a binding never changes, so the new value needs a new name")
	first := r.source.Source.Position(int(word.Binding.at))
	failure.Err.WithNotes(sdk.Diagnostic{Severity: sdk.SeverityNote, Position: first, Message: "it is first bound here"})
	failure.Raise()
}

// resolve brings a block's imports and then its own bindings into scope, and resolves its words.
func (r *moduleResolver) resolve(block *Block, own []*Binding) {
	imported := r.declareImports(block)
	r.enter(&block.Scope, own)
	for i := range block.Words {
		word := &block.Words[i]
		r.order++
		word.order, r.current = r.order, word
		r.meter.Poll()
		switch word.Kind {
		case syntax.Name:
			r.use(word)
		case syntax.Bind:
			r.bind(word)
			if i > 0 && block.Words[i-1].Kind == syntax.Function {
				word.Binding.Inner = block.Words[i-1].Block
			}
		case syntax.Import:
			for _, b := range imported[word] {
				b.order = r.order
			}
		case syntax.Function, syntax.Array, syntax.Object:
			r.nest(word)
		}
	}
}

func (r *moduleResolver) nest(word *Word) {
	around := word.Scope
	r.meter.Retain(value.SizeOf[Block](1) + value.SizeOf[syntax.Detail](1))
	block := &Block{Scope: Scope{Parent: around, Function: around.Function, Module: around.Module}}
	word.Block = block
	if word.Kind == syntax.Function {
		block.Function = &Function{Level: around.Function.Level + 1}
	}
	r.resolve(block, r.declare(block, word.Body))
	for i := len(block.Bindings) - 1; i >= 0; i-- {
		r.names[block.Bindings[i].Name] = block.Bindings[i].Outer
	}
}

func (r *moduleResolver) nearest(name string) *Binding {
	return cmp.Or(r.names[name], r.rootNames[name])
}

func (r *moduleResolver) enter(scope *Scope, bindings []*Binding) {
	for _, b := range bindings {
		b.Outer, r.names[b.Name] = r.nearest(b.Name), b
		scope.Function.Declares = true
		r.meter.Poll()
	}
	scope.Bindings = append(scope.Bindings, bindings...)
}

func (r *moduleResolver) bind(word *Word) {
	b := word.Binding
	b.order = min(b.order, word.order)
	if b.Storage == StorageLocal {
		b.Slot = b.Owner.locals
		b.Owner.locals++
		if b.Shared != NotShared {
			b.Owner.Shared[b.Shared] = b.Slot
		} else if r.options.shareAll {
			share(b)
		}
	}
}

func (r *moduleResolver) use(word *Word) {
	name := syntax.Fold(word.Text)
	word.Binding = r.nearest(name)
	if word.Binding == nil && r.entry != nil {
		word.Binding = &Binding{Name: name, Storage: StorageGlobal, Slot: r.topSlot(name)}
	}
	// Any of the bindings up to the first that has surely run may be the one. If one is shared already, so
	// are those beyond it.
	for b := word.BindingIn(word.Scope.Function); b != nil && b.Owner != word.Scope.Function; b = b.Outer {
		if b.Storage == StorageLocal {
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

// share gives a local a slot in the Env of its call, where inner functions find it.
func share(b *Binding) {
	b.Shared = int32(len(b.Owner.Shared))
	b.Owner.Shared = append(b.Owner.Shared, b.Slot)
}

// declareImports brings the names of a block's imports into scope, and returns those of each.
func (r *moduleResolver) declareImports(block *Block) (imported map[*Word][]*Binding) {
	for i := range block.Words {
		if word := &block.Words[i]; word.Kind == syntax.Import {
			if imported == nil {
				imported = map[*Word][]*Binding{}
			}
			r.current = word
			imported[word] = r.importedBy(word)
			r.enter(&block.Scope, imported[word])
		}
	}
	return imported
}

func (r *moduleResolver) importedBy(word *Word) (bindings []*Binding) {
	prefix := ""
	if word.Alias != syntax.NoPrefix {
		prefix = syntax.Fold(cmp.Or(word.Alias, defaultPrefix(word.Text))) + "."
	}
	add := func(origin *Binding, storage Storage, module *Module) {
		bindings = append(bindings, r.newBinding(Binding{
			Name: prefix + origin.Name, Storage: storage, Slot: origin.Slot, Module: module, Owner: word.Scope.Function, origin: origin,
		}))
	}
	if word.Text == "" {
		for _, b := range r.library.Bindings[len(r.library.Bindings)/2:] { // Those without "std.".
			if !b.builtin.IsWeak || r.nearest(prefix+b.Name) == nil {
				add(b, StorageBuiltin, nil)
			}
		}
	}
	for _, target := range r.source.targets[word.At] {
		module := r.modules[target]
		word.Modules = append(word.Modules, module)
		for _, export := range module.exports {
			add(export, StorageImported, module)
		}
	}
	return bindings
}
