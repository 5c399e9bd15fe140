package intj

import (
	"iter"
	"maps"
	"slices"

	"github.com/esorun/esorun/langs/intj/internal/compile"
	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// nameIndex is what the debugger knows of a program's names.
type nameIndex struct {
	bindings  map[string][]*compile.Binding // by folded name, without those from imports
	functions map[*compile.Function]string  // those that are bound where they are written
}

func (t *traceable) names() *nameIndex {
	if t.index != nil {
		return t.index
	}
	t.index = &nameIndex{bindings: map[string][]*compile.Binding{}, functions: map[*compile.Function]string{}}
	for site := range t.Sites() {
		if word := t.program().Words[site]; word.Kind == syntax.Bind {
			b := word.Binding
			t.index.bindings[b.Name] = append(t.index.bindings[b.Name], b)
			if b.Inner != nil {
				t.index.functions[b.Inner.Function] = word.Text
			}
		}
	}
	return t.index
}

func (x *nameIndex) sorted() []string { return slices.Sorted(maps.Keys(x.bindings)) }

// soleGlobal returns the binding of a name that has no other, if that lies outside all functions.
func (x *nameIndex) soleGlobal(name string) *compile.Binding {
	if all := x.bindings[name]; len(all) == 1 && all[0].Storage == compile.StorageGlobal {
		return all[0]
	}
	return nil
}

// Labels yields the functions. A breakpoint on one stops once it has bound its arguments.
func (t *traceable) Labels() iter.Seq2[string, sdk.Site] {
	return func(yield func(string, sdk.Site) bool) {
		code, words := t.program().Code, t.program().Words
		for _, function := range t.program().Functions {
			name, address := t.names().functions[function.Function], function.Address
			if name == "" || code[address].Op != compile.OpWord {
				continue
			}
			for words[address].Kind == syntax.Bind && code[address+2].Op == compile.OpWord {
				address += 2 // A word that binds, and its one instruction.
			}
			if !yield(name, sdk.Site(address)) {
				return
			}
		}
	}
}

// Routine returns the innermost function around a site that has a name.
func (t *traceable) Routine(site sdk.Site) string {
	for scope := t.program().Words[site].Scope; scope != nil; scope = scope.Parent {
		if name := t.names().functions[scope.Function]; name != "" {
			return name
		}
	}
	return ""
}
