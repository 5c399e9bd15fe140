package bfj

import (
	"context"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/bfj/internal/compile"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// dialect is what tells the two languages apart.
type dialect interface {
	Describe() sdk.Descriptor
	build(context.Context, *builder.Builder, sdk.Program) error
	// configure returns what a program's options and arguments amount to.
	configure(program sdk.Program, args []string) (syntax.Grammar, compile.Options, error)
}

func built(d dialect) builder.Language {
	return builder.Language{Descriptor: d.Describe(), Build: d.build}
}

// describe is the front end of both languages.
func describe(b *builder.Builder, d dialect, program sdk.Program, args []string) error {
	u, err := load(d, program, args)
	if err == nil {
		compile.Build(b, u.text, u.options)
	}
	return err
}

func check(d dialect, program sdk.Program) error {
	_, err := load(d, program, nil)
	return err
}

// unit is a text that has passed its check, with all that decides its code.
type unit struct {
	text    syntax.Scanner
	options compile.Options
}

func load(d dialect, program sdk.Program, args []string) (unit, error) {
	grammar, options, err := d.configure(program, args)
	if err != nil {
		return unit{}, err
	}
	if grammar.Hash == syntax.HashDump {
		options.Viewer = viewer{source: program.Source, show: program.Warn}
	}
	options.Marks, err = syntax.Check(program.Source, grammar)
	return unit{text: syntax.Scanner{Text: program.Source.Text, Grammar: grammar}, options: options}, err
}

// viewer shows a dump as a note.
type viewer struct {
	source sdk.Source
	show   func(sdk.Diagnostic) // may be nil
}

func (v viewer) ShowTape(at int32, picture string) {
	if v.show != nil {
		v.show(sdk.Diagnostic{Severity: sdk.SeverityNote, Position: v.source.Position(int(at)), Message: "the tape:\n" + picture})
	}
}

const eofOption = "eof"

var endRules = map[string]compile.EndRule{"zero": compile.Zero, "minus_one": compile.MinusOne, "unchanged": compile.Unchanged}

func describeEOF() sdk.Option {
	return sdk.Option{
		Name: eofOption, Default: sdk.Text("zero"), Choices: []string{"zero", "minus_one", "unchanged"},
		Help: "what ',' stores at the end of input",
	}
}
