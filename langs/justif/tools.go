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

func (l Language) built() builder.Language {
	return builder.Language{Descriptor: l.Describe(), Build: build}
}

// build is the front end.
func build(ctx context.Context, b *builder.Builder, program sdk.Program) error {
	parsed, text, err := parse(ctx, program)
	if err != nil {
		return err
	}
	b.MapSource(text.code, text)
	compile.Build(b, parsed, text.code, nil)
	if b.Purpose() == builder.ForDebugger && text.isPreprocessed {
		compile.NameMacros(b, parsed, text.macroUses())
	}
	return nil
}
