package intj

import (
	"context"
	"errors"
	"io"

	"github.com/esorun/esorun/langs/intj/internal/session"
	"github.com/esorun/esorun/langs/intj/internal/world"
	"github.com/esorun/esorun/sdk"
)

// Prepare compiles the program and its imports for stepping. Each word is a step, and so is the end of an
// array or an object.
func (l Language) Prepare(ctx context.Context, program sdk.Program, env sdk.Env) (sdk.Traceable, error) {
	config, permissions, err := l.configure(program, env)
	if err != nil {
		return nil, err
	}
	return session.NewTraceable(ctx, config, permissions)
}

// OpenSession starts a REPL, whose entries share the stack, the bindings and the modules. They may bind a
// name again.
func (l Language) OpenSession(program sdk.Program, env sdk.Env) (sdk.Session, error) {
	config, permissions, err := l.configure(program, env)
	if err != nil {
		return nil, err
	}
	config.Interactive = true
	return repl{Session: session.New(config), env: env, permissions: permissions}, nil
}

type repl struct {
	*session.Session
	env         sdk.Env
	permissions world.Permissions
}

func (repl) Greeting() sdk.Greeting { return sdk.Greeting{} }

func (r repl) Enter(ctx context.Context, entry sdk.Source, input io.Reader, output io.Writer) error {
	r.env.Input, r.env.Output = input, output
	r.ResetSteps()
	err := r.Run(ctx, world.NewSystem(ctx, r.env, r.permissions), entry)
	if failure, ok := errors.AsType[*sdk.Error](err); ok {
		failure.Unfinished = session.IsUnfinished(err)
	}
	return err
}
