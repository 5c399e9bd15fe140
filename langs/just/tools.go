package just

import (
	"context"
	"io"
	"maps"
	"slices"
	"sort"

	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/just/internal/compile"
	"github.com/esorun/esorun/langs/just/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// Prepare compiles the program for stepping. Each line is a step, unless it only marks a place.
func (Language) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	source := program.Source
	parsed, options, err := parse(program)
	if err != nil {
		return nil, err
	}
	arguments, err := prestackOf(parsed, options, source).arguments(env.Args)
	if err != nil {
		return nil, err
	}
	if err := engine.CheckSteppable(source.Name, source.Text); err != nil {
		return nil, err
	}
	code, inspector := compile.Stepped(parsed, options)
	instruction := func(pos ir.Pos) sdk.Instruction {
		return sdk.Instruction{Source: source, Offset: int(pos), Text: syntax.Spelling(source.Text[pos:])}
	}
	return engine.NewTraceable(ctx, engine.Subject{Program: code, Arguments: arguments, Inspector: inspector, Locate: engine.OffsetsIn(source), Instruction: instruction}, env)
}

// OpenSession starts a REPL with the arguments on its stack. Its entries need no MAIN, and share the
// stack, the variables and the macros.
func (Language) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	options, err := optionsOf(program)
	if err != nil {
		return nil, err
	}
	stack, err := parseArguments(env.Args)
	if err != nil {
		return nil, err
	}
	first, inspector := compile.FirstEntry()
	s := &session{Session: engine.NewSession(first, inspector, env, stack...), options: options, macros: map[string]*entry{}}
	if err := s.Run(context.Background(), first, inspector, engine.OffsetsIn(program.Source), nil, nil); err != nil {
		return nil, err
	}
	return s, nil
}

type session struct {
	*engine.Session[compile.Inspector]
	options compile.Options
	macros  map[string]*entry // the latest that defines each
}

type entry struct {
	*syntax.Program
	source sdk.Source
}

func (*session) Greeting() sdk.Greeting { return sdk.Greeting{} }

func (s *session) Enter(ctx context.Context, source sdk.Source, input io.Reader, output io.Writer) error {
	parsed, problems, isOpen := syntax.ParseEntry(source.Text, slices.Sorted(maps.Keys(s.macros)))
	if problems.Any() {
		return &sdk.Error{Kind: sdk.SyntaxError, Diagnostics: problems.Diagnostics(source, sdk.SeverityError), Unfinished: isOpen}
	}
	latest := &entry{Program: parsed, source: source}
	for _, name := range parsed.Named(syntax.Macro) {
		s.macros[name] = latest
	}
	variables := s.Inspector.Variables(s.Machine)
	linked, locate := s.link(s.neededBy(latest), variables)
	code, inspector := compile.Entry(linked, s.options, variables)
	return s.Run(ctx, code, inspector, locate, input, output)
}

// neededBy returns an entry, followed by those whose macros it can reach.
func (s *session) neededBy(latest *entry) []*entry {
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

// link joins entries into one program, whose positions count through their texts in a row.
func (s *session) link(entries []*entry, variables []compile.Variable) (*syntax.Program, engine.Locator) {
	var names []string
	for _, variable := range variables {
		names = append(names, variable.Name)
	}
	linker, bases := syntax.NewLinker(names), []int{0}
	for i, e := range entries {
		linker.Add(e.Program, int32(bases[i]), func(macro string) bool { return s.macros[macro] == e })
		bases = append(bases, bases[i]+len(e.source.Text)+1)
	}
	return linker.Program(), func(pos ir.Pos) (sdk.Position, []sdk.Diagnostic) {
		i := sort.SearchInts(bases, int(pos)+1) - 1
		return entries[i].source.Position(int(pos) - bases[i]), nil
	}
}
