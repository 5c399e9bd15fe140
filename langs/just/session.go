package just

import (
	"context"
	"io"
	"slices"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/just/internal/compile"
	"github.com/esorun/esorun/langs/just/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// OpenSession starts a REPL with the arguments on its stack. Its entries need no MAIN, and share the
// stack, the variables, the macros and the labels.
func (l Language) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	options, err := optionsOf(program)
	if err != nil {
		return nil, err
	}
	s := &session{options: options}
	s.Session, err = builder.Language{Descriptor: l.Describe(), Build: s.buildFirst}.OpenSession(program, env)
	if err != nil {
		return nil, err
	}
	return s, nil
}

// session is the builder's session, with what the entries have left beside its machine.
type session struct {
	sdk.Session
	options   compile.Options
	entries   syntax.Entries
	variables []string // those that exist, or that the latest entry may have made
	wasParsed bool     // the present entry is the latest of entries
}

func (s *session) Enter(ctx context.Context, entry sdk.Source, input io.Reader, output io.Writer) error {
	return s.EnterWith(ctx, entry, nil, input, output)
}

// EnterWith pushes the arguments first. If there are any, @PRESTACK checks their number.
func (s *session) EnterWith(ctx context.Context, entry sdk.Source, args []string, input io.Reader, output io.Writer) error {
	s.wasParsed = false
	err := s.Session.(sdk.ArgumentTaker).EnterWith(ctx, entry, args, input, output)
	if err != nil && s.wasParsed {
		s.entries.Withdraw()
	}
	return err
}

// AnalyseEntry also offers the names of earlier entries.
func (s *session) AnalyseEntry(_ context.Context, entry sdk.Source) (sdk.Analysis, error) {
	return syntax.AnalyseEntry(entry.Text, s.options.Original, s.variables, &s.entries), nil
}

// buildFirst builds the first entry, which only puts the REPL's arguments on the stack.
func (s *session) buildFirst(_ context.Context, b *builder.Builder, _ sdk.Program) error {
	s.build(b, compile.Unit{Program: &syntax.Program{}, Arguments: builder.Arguments{Parse: parseArguments}})
	return nil
}

func (s *session) build(b *builder.Builder, unit compile.Unit) {
	unit.Options = s.options
	inspector := compile.Build(b, unit)
	b.SetNextEntry(func(_ context.Context, b *builder.Builder, entry sdk.Program, last builder.Machine) error {
		return s.buildNext(b, entry.Source, inspector.Variables(last))
	})
}

func (s *session) buildNext(b *builder.Builder, source sdk.Source, existing []compile.Variable) error {
	parsed, problems, isOpen := s.entries.Add(source)
	if problems.Any() {
		return &sdk.Error{Kind: sdk.SyntaxError, Diagnostics: problems.Diagnostics(source, sdk.SeverityError), Unfinished: isOpen}
	}
	s.wasParsed = true

	var names []string
	for _, variable := range existing {
		names = append(names, variable.Name)
	}
	linked := s.entries.Link(names)
	made, _ := linked.Defined(s.options.Original)
	s.variables = slices.Concat(names, made)

	b.MapSource(linked.Text, linked)
	arguments := builder.Arguments{Parse: prestackOf(parsed, s.options, source).arguments}
	s.build(b, compile.Unit{Program: &linked.Program, Text: linked.Text, Arguments: arguments, Existing: existing})
	return nil
}
