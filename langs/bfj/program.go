package bfj

import (
	"context"

	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/bfj/internal/compile"
	"github.com/esorun/esorun/langs/bfj/internal/simplify"
	"github.com/esorun/esorun/langs/bfj/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// dialect is what tells the two languages apart.
type dialect interface {
	// configure returns what a program's options and arguments amount to.
	configure(program sdk.Program, args []string) (syntax.Grammar, compile.Options, error)
}

func check(d dialect, program sdk.Program) error {
	grammar, _, err := d.configure(program, nil)
	if err == nil {
		_, err = syntax.Check(program.Source, grammar)
	}
	return err
}

func translate(d dialect, program sdk.Program, args []string) (*ir.Program, error) {
	grammar, options, err := d.configure(program, args)
	if err != nil {
		return nil, err
	}
	if options.Marks, err = syntax.Check(program.Source, grammar); err != nil {
		return nil, err
	}
	return compile.Program(simplify.Program(program.Source.Text, grammar, options.Memory), options), nil
}

func disassemble(ctx context.Context, d dialect, program sdk.Program, optimised bool) (string, error) {
	code, err := translate(d, program, nil)
	if err != nil {
		return "", err
	}
	return engine.Listing(ctx, code, optimised, program.Source.Text)
}

const eofOption = "eof"

var endRules = map[string]compile.EndRule{"zero": compile.Zero, "minus_one": compile.MinusOne, "unchanged": compile.Unchanged}

func describeEOF() sdk.Option {
	return sdk.Option{
		Name: eofOption, Default: sdk.Text("zero"), Choices: []string{"zero", "minus_one", "unchanged"},
		Help: "what ',' stores at the end of input",
	}
}
