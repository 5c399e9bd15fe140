package justif

import (
	"context"
	"strings"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/justif/internal/compile"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
	"github.com/esorun/esorun/opp"
	"github.com/esorun/esorun/sdk"
)

// OpenSession starts a REPL. Each entry is a whole program, on the cells and with the macros that the last has left.
func (l Language) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	program, err := l.Describe().Complete(program)
	if err != nil {
		return nil, err
	}
	s := &session{program: program}
	buildFirst := func(ctx context.Context, b *builder.Builder, entry sdk.Program) error {
		return s.build(ctx, b, entry.Source, func() compile.Leftovers { return nil })
	}
	s.Session, err = builder.Language{Descriptor: l.Describe(), Build: buildFirst}.OpenSession(program, env)
	if err != nil {
		return nil, err
	}
	return s, nil
}

// session is the builder's session, with OPP's macros.
type session struct {
	sdk.Session
	program sdk.Program // without a source
	macros  *opp.Macros // nil until OPP has run
}

// build asks for the leftovers only once the entry has been parsed, since that changes them. An entry that cannot
// be parsed defines no macro either.
func (s *session) build(ctx context.Context, b *builder.Builder, entry sdk.Source, leftovers func() compile.Leftovers) error {
	text, macros := plainText(entry), s.macros
	if s.needsOPP(entry) {
		result, err := opp.Process(ctx, entry, s.oppOptions())
		if err != nil {
			return err
		}
		text, macros = preprocessedText(result), result.Macros
	}
	parsed, err := text.parse()
	if err != nil {
		return err
	}
	s.macros = macros

	b.MapSource(text.code, text)
	strings := compile.Build(b, parsed, text.code, leftovers())
	b.SetNextEntry(func(ctx context.Context, b *builder.Builder, entry sdk.Program, last builder.Machine) error {
		return s.build(ctx, b, entry.Source, func() compile.Leftovers { return strings.Leftovers(last) })
	})
	return nil
}

// needsOPP holds where it does for a run, and for a file of macros. What is typed also needs OPP if it starts with
// a directive, which could mean nothing else, and from then on. A plain file never does, since the words of its
// comments could be macros.
func (s *session) needsOPP(entry sdk.Source) bool {
	program := s.program
	program.Source = entry
	if needsOPP(program) || strings.HasSuffix(strings.ToLower(entry.Name), ".opp") {
		return true
	}
	isTyped := strings.HasPrefix(entry.Name, "<")
	return isTyped && (s.macros != nil || strings.HasPrefix(strings.TrimSpace(entry.Text), "##"))
}

func (s *session) oppOptions() opp.Options {
	options := oppOptions(s.program)
	options.Earlier = s.macros
	return options
}

// AnalyseEntry also offers the macros of earlier entries.
func (s *session) AnalyseEntry(ctx context.Context, entry sdk.Source) (sdk.Analysis, error) {
	if !s.needsOPP(entry) {
		return syntax.Analyse(entry.Text), nil
	}
	return opp.Analyse(ctx, entry, s.oppOptions(), syntax.Analyse)
}
