package compile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/esorun/esorun/langs/intj/internal/syntax"
	"github.com/esorun/esorun/langs/intj/internal/value"
	"github.com/esorun/esorun/sdk"
)

// Warnings returns what is likely to fail or to give a wrong result in some modules of the program, in the
// order of the text.
func (c *Compiler) Warnings(modules []*Module) []sdk.Diagnostic {
	program := c.Program()
	l := linter{meter: c.heap.Meter, builtins: program.Builtins}
	for address, in := range program.Code {
		if word := program.Words[address]; in.Op == OpUnknown && !l.isFull() {
			l.warn(word, word.Scope.UnknownName(word.Text))
		}
	}
	for _, module := range modules {
		for _, offset := range module.UselessEscapes {
			l.warnAt(module, offset, value.Errorf("this backslash has no effect").
				WithHint(`to keep it, as a pattern such as \d needs, write \\`))
		}
		l.checkArguments(module.Body)
		l.checkAssignments(module.Body)
	}
	slices.SortStableFunc(l.warnings, func(a, b sdk.Diagnostic) int {
		p, q := a.Position, b.Position
		return cmp.Or(strings.Compare(p.File, q.File), p.Line-q.Line, p.Column-q.Column)
	})
	return l.warnings
}

// linter finds code that runs, but most likely not as its author meant. A warning on a correct program costs
// more than a missed one, so each check asks for several signs at once.
type linter struct {
	meter    *value.Meter
	builtins []Builtin
	warnings []sdk.Diagnostic
}

func (l *linter) isFull() bool { return len(l.warnings) >= sdk.MaxDiagnostics }

func (l *linter) warn(word *Word, mistake *value.Fault) {
	l.warnAt(word.Scope.Module, int(word.At), mistake)
}

func (l *linter) warnAt(module *Module, offset int, mistake *value.Fault) {
	if l.isFull() {
		return
	}
	warning := mistake.At(module.Source.Position(offset)).Diagnostics[0]
	warning.Severity = sdk.SeverityWarning
	l.warnings = append(l.warnings, warning)
	l.meter.Poll()
}

// definitionOf returns the definition that a word names, or nil.
func definitionOf(word *Word) *Binding {
	if word.Kind != syntax.Name {
		return nil
	}
	b := word.BindingIn(word.Scope.Function)
	if b == nil {
		return nil
	}
	return b.Definition()
}

// builtinOf returns the function of the library that a word names, or nil.
func (l *linter) builtinOf(word *Word) *Builtin {
	b := definitionOf(word)
	if b == nil || b.Storage != StorageBuiltin {
		return nil
	}
	return &l.builtins[b.Slot]
}

// startsLine reports whether a word of a block is the first of its line to run, and so the last written.
func startsLine(words []Word, index int) bool {
	return index == 0 || words[index-1].At < words[index].At
}
