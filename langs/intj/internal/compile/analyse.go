package compile

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// Analyse says what a program's text means, whatever its errors. It loads and resolves as [Compiler.Add] does,
// so a name leads to the binding that a run would find. It raises the faults of the heap's limits.
func Analyse(heap *value.Heap, program sdk.Program, builtins []Builtin) (sdk.Analysis, *sdk.Error) {
	files, err := newLoader(program, heap, syntax.Options{KeepBrackets: true, ForEditor: true}).load(program.Source)
	if err != nil {
		return sdk.Analysis{}, err
	}
	r := newResolver(heap.Meter, builtins, resolverOptions{mayBindTwice: true})
	modules := r.resolveAll(files)
	a := analyser{meanings: map[*Binding]*sdk.Symbol{}, importNumbers: map[string]int{}, library: r.library}
	for _, module := range modules {
		a.read(module.Body)
	}

	whole := sdk.Span{End: len(program.Source.Text)}
	a.offer(r.library, whole)
	a.offerAll(modules[0].Body, whole)
	analysis := sdk.Analysis{Tokens: modules[0].Tokens}
	for _, module := range modules[1:] {
		analysis.Included = append(analysis.Included, module.Source)
	}
	analysis.Scopes = append(a.scopes, sdk.Scope{Symbols: a.imports})
	return analysis, nil
}

// analyser turns resolved words into symbols.
type analyser struct {
	library *Scope

	// meanings has all that is known of each binding but its name, which an import changes.
	meanings map[*Binding]*sdk.Symbol

	imports       []sdk.Symbol   // the files and folders
	importNumbers map[string]int // by path

	scopes []sdk.Scope
}

// meaning returns the symbol that a binding shares with all its other names.
func (a *analyser) meaning(b *Binding) *sdk.Symbol {
	b = b.Definition()
	if b.Storage == StorageBuiltin {
		b = a.library.Bindings[b.Slot]
	}
	if a.meanings[b] == nil {
		symbol := &sdk.Symbol{Class: sdk.ClassVariable, Help: b.doc}
		if b.Inner != nil || b.builtin != nil {
			symbol.Class = sdk.ClassFunction
		}
		if b.builtin != nil {
			symbol.Signature, symbol.Help = b.builtin.Usage(), b.builtin.Help
			if b.builtin.Effect == ReturnsConstant {
				symbol.Class = sdk.ClassKeyword
			}
		}
		a.meanings[b] = symbol
	}
	return a.meanings[b]
}

// read records where the words of a block name things, and gives their tokens the class of what they name.
func (a *analyser) read(block *Block) {
	for i := range block.Words {
		word := &block.Words[i]
		if word.Block != nil {
			a.read(word.Block)
			continue
		}
		token := block.Module.TokenAt(word.At)
		span := token.Span
		span.File = int(block.Module.Index)
		switch word.Kind {
		case syntax.Import:
			token.Class = sdk.ClassModule
			a.noteImport(word, span)
		case syntax.Bind:
			symbol := a.meaning(word.Binding)
			if token.Class = symbol.Class; symbol.Definitions == nil {
				symbol.Name, symbol.Extent, symbol.Signature = block.Module.Source.Text[span.Start:span.End], span, signature(word)
				if word.Binding.Inner != nil && i > 0 && block.Words[i-1].Block != nil {
					symbol.Extent.End = max(span.End, min(int(block.Words[i-1].End)+1, len(block.Module.Source.Text)))
				}
			}
			symbol.Definitions = append(symbol.Definitions, span)
		case syntax.Name:
			b := word.BindingIn(block.Function)
			if b == nil {
				b = word.Binding // It is used too early, but is surely the one that was meant.
			}
			if b != nil {
				symbol := a.meaning(b)
				token.Class, symbol.References = symbol.Class, append(symbol.References, span)
			}
		}
	}
}

// maxSignature is how many bytes of its line show a binding that is no function.
const maxSignature = 80

// signature returns how a function is called, which the bindings that it starts with tell. Of any other binding it
// returns the rest of its line.
func signature(bind *Word) string {
	if inner := bind.Binding.Inner; inner != nil {
		return usageOf(bind.Text, inner)
	}
	rest := bind.Scope.Module.Source.Text[bind.At:]
	line, _, _ := strings.Cut(rest[:min(len(rest), maxSignature)], "\n")
	if name, after, _ := strings.Cut(line, "="); strings.HasPrefix(strings.TrimSpace(after), ",") {
		return name + "=" // It takes an argument.
	}
	return strings.TrimSpace(strings.ToValidUTF8(line, ""))
}

func usageOf(name string, function *Block) string {
	usage := []string{name}
	for _, param := range function.Words[:paramsOf(function)] {
		usage = append(usage, param.Text)
	}
	return strings.Join(usage, " ")
}

// Symbols returns the names that the entries of a REPL have bound or imported, the nearest first.
func (c *Compiler) Symbols() (symbols []sdk.Symbol) {
	for b := range c.Scope().Visible() {
		if b.builtin != nil {
			break // The library is the outermost scope.
		}
		definition := b.Definition()
		symbol := sdk.Symbol{Name: b.Name, Class: sdk.ClassVariable, Help: definition.doc}
		if definition.Inner != nil {
			symbol.Class, symbol.Signature = sdk.ClassFunction, usageOf(b.Name, definition.Inner)
		} else if builtin := definition.builtin; builtin != nil {
			symbol.Class, symbol.Signature, symbol.Help = sdk.ClassFunction, builtin.Usage(), builtin.Help
		}
		symbols = append(symbols, symbol)
	}
	return symbols
}

// offerAll adds the scope of a block of the program's own text, and then those within it.
func (a *analyser) offerAll(block *Block, where sdk.Span) {
	a.offer(&block.Scope, where)
	for _, word := range block.Words {
		if word.Block != nil {
			a.offerAll(word.Block, sdk.Span{Start: int(word.At) + 1, End: max(int(word.At)+1, int(word.End))})
		}
	}
}

func (a *analyser) offer(scope *Scope, where sdk.Span) {
	if len(scope.Bindings) == 0 {
		return
	}
	offered := sdk.Scope{Offered: []sdk.Span{where}}
	for _, b := range slices.Backward(scope.Bindings) {
		symbol := *a.meaning(b)
		if b.Storage == StorageBuiltin || b.Storage == StorageImported {
			symbol.Name, symbol.Extent = b.Name, sdk.Span{}
		}
		offered.Symbols = append(offered.Symbols, symbol)
	}
	a.scopes = append(a.scopes, offered)
}

// noteImport records a reference to a file, or to a folder, which is defined at the start of each of its files.
func (a *analyser) noteImport(word *Word, at sdk.Span) {
	if len(word.Modules) == 0 {
		return
	}
	path := word.Modules[0].Source.Name
	if strings.HasSuffix(word.Text, "/") {
		path = filepath.Dir(path) + string(filepath.Separator)
	}
	if _, isKnown := a.importNumbers[path]; !isKnown {
		symbol := sdk.Symbol{Class: sdk.ClassModule, Signature: path}
		for _, module := range word.Modules {
			symbol.Definitions = append(symbol.Definitions, sdk.Span{File: int(module.Index)})
		}
		a.importNumbers[path], a.imports = len(a.imports), append(a.imports, symbol)
	}
	symbol := &a.imports[a.importNumbers[path]]
	symbol.References = append(symbol.References, at)
}
