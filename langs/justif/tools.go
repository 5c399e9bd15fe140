package justif

import (
	"context"

	"github.com/esorun/esorun/builder"
	"github.com/esorun/esorun/langs/justif/internal/compile"
	"github.com/esorun/esorun/sdk"
)

// Prepare compiles the program for stepping. Each item of a list is a step, and so is the condition of an IF.
func (l Language) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	return l.built().Prepare(ctx, program, env)
}

// OpenSession starts a REPL. Each entry is a whole program, on the cells that the last has left.
func (l Language) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	return l.built().OpenSession(program, env)
}

func (l Language) built() builder.Language {
	return builder.Language{Descriptor: l.Describe(), Build: func(ctx context.Context, b *builder.Builder, program sdk.Program) error {
		return build(ctx, b, program, func() compile.Leftovers { return nil })
	}}
}

// build is the front end. It asks for the leftovers only once the program has been parsed, since that changes them.
func build(ctx context.Context, b *builder.Builder, program sdk.Program, leftovers func() compile.Leftovers) error {
	parsed, text, err := parse(ctx, program)
	if err != nil {
		return err
	}
	b.MapSource(text.code, text)
	strings := compile.Build(b, parsed, text.code, leftovers())
	b.SetNextEntry(func(ctx context.Context, b *builder.Builder, entry sdk.Program, last builder.Machine) error {
		return build(ctx, b, entry, func() compile.Leftovers { return strings.Leftovers(last) })
	})
	return nil
}
