package justif

import (
	"context"
	"io"

	"github.com/esorun/esorun/internal/engine"
	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/langs/justif/internal/compile"
	"github.com/esorun/esorun/langs/justif/internal/syntax"
	"github.com/esorun/esorun/sdk"
)

// Prepare compiles the program for stepping. Each item of a list is a step, and so is the condition of an IF.
func (Language) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	parsed, text, err := parse(ctx, program)
	if err != nil {
		return nil, err
	}
	if err := engine.CheckSteppable(program.Source.Name, text.code); err != nil {
		return nil, err
	}
	code, inspector := compile.Stepped(parsed)
	return engine.NewTraceable(ctx, engine.Subject{Program: code, Inspector: inspector, Locate: text.locate, Instruction: text.instruction}, env)
}

func (t text) instruction(pos ir.Pos) sdk.Instruction {
	source, offset := t.source(int(pos))
	return sdk.Instruction{Source: source, Offset: offset, Text: syntax.Spelling(t.code[pos:])}
}

// OpenSession starts a REPL. Each entry is a whole program, on the cells that the last has left.
func (Language) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	empty, _, err := parse(context.Background(), program)
	if err != nil {
		return nil, err
	}
	return session{Session: engine.NewSession(compile.Entry(empty, nil), compile.Inspector{}, env), program: program}, nil
}

type session struct {
	*engine.Session[compile.Inspector]
	program sdk.Program
}

func (session) Greeting() sdk.Greeting { return sdk.Greeting{} }

func (s session) Enter(ctx context.Context, entry sdk.Source, input io.Reader, output io.Writer) error {
	s.program.Source = entry
	parsed, text, err := parse(ctx, s.program)
	if err != nil {
		return err
	}
	return s.Run(ctx, compile.Entry(parsed, s.Machine), compile.Inspector{}, text.locate, input, output)
}
