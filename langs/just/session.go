package just

import (
	"context"
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/just/internal/compile"
	"github.com/esorun/esorun/langs/just/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// session is what the entries of a REPL have left, beside the machine.
type session struct {
	options   compile.Options
	macros    map[string]*entry // the latest that defines each
	inspector compile.Inspector
}

type entry struct {
	*syntax.Program
	source sdk.Source
}

// startSession builds the first entry, which only puts the arguments on the stack.
func startSession(b *builder.Builder, program sdk.Program) error {
	options, err := optionsOf(program)
	if err == nil {
		session{options: options, macros: map[string]*entry{}}.build(b, compile.Unit{Program: &syntax.Program{}})
	}
	return err
}

func (s session) build(b *builder.Builder, unit compile.Unit) {
	unit.Options, unit.Arguments = s.options, builder.Arguments{Parse: parseArguments}
	s.inspector = compile.Build(b, unit)
	b.SetNextEntry(s.enter)
}

func (s session) enter(_ context.Context, b *builder.Builder, program sdk.Program, last builder.Machine) error {
	source := program.Source
	parsed, problems, isOpen := syntax.ParseEntry(source.Text, slices.Sorted(maps.Keys(s.macros)))
	if problems.Any() {
		return &sdk.Error{Kind: sdk.SyntaxError, Diagnostics: problems.Diagnostics(source, sdk.SeverityError), Unfinished: isOpen}
	}
	latest := &entry{Program: parsed, source: source}
	for _, name := range parsed.Named(syntax.Macro) {
		s.macros[name] = latest
	}
	s.build(b, s.link(b, s.neededBy(latest), s.inspector.Variables(last)))
	return nil
}

// neededBy returns an entry, followed by those whose macros it can reach.
func (s session) neededBy(latest *entry) []*entry {
	needed, isNeeded := []*entry{latest}, map[*entry]bool{latest: true}
	for i := 0; i < len(needed); i++ {
		for _, name := range needed[i].Named(syntax.Call) {
			if definer := s.macros[name]; !isNeeded[definer] {
				needed, isNeeded[definer] = append(needed, definer), true
			}
		}
	}
	return needed
}

// link joins entries into one unit, whose offsets count through their texts in a row.
func (s session) link(b *builder.Builder, entries []*entry, variables []compile.Variable) compile.Unit {
	var names []string
	for _, variable := range variables {
		names = append(names, variable.Name)
	}
	linker, row := syntax.NewLinker(names), entryRow{entries: entries}
	var text strings.Builder
	for _, e := range entries {
		row.starts = append(row.starts, text.Len())
		linker.Add(e.Program, int32(text.Len()), func(macro string) bool { return s.macros[macro] == e })
		text.WriteString(e.source.Text + "\n")
	}
	b.MapSource(text.String(), row)
	return compile.Unit{Program: linker.Program(), Text: text.String(), Existing: variables}
}

// entryRow is the [builder.SourceMap] of linked entries.
type entryRow struct {
	entries []*entry
	starts  []int
}

func (r entryRow) Locate(offset int) (sdk.Source, int) {
	i := sort.SearchInts(r.starts, offset+1) - 1
	return r.entries[i].source, offset - r.starts[i]
}

func (r entryRow) Origin(offset int) (sdk.Position, []sdk.Diagnostic) {
	source, offset := r.Locate(offset)
	return source.Position(offset), nil
}
