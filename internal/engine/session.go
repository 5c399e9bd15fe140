package engine

import (
	"context"
	"io"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

// Session runs the entries of a REPL on one machine; see [machine.Machine.Resume]. They are not optimised,
// so the state is right wherever one fails or is stopped.
type Session struct {
	Machine *machine.Machine

	env sdk.Env
}

// NewSession starts with the memories and the tape that an entry declares.
func NewSession(first *ir.Program, env sdk.Env, arguments []int64) *Session {
	return &Session{Machine: machine.New(context.Background(), first, env, arguments), env: env}
}

// Run runs an entry. Unless that has started, the machine keeps the last one. The error is an [*sdk.Error].
func (s *Session) Run(ctx context.Context, entry *ir.Program, choice sdk.Engine, locate Locator, input io.Reader, output io.Writer) (hasStarted bool, err error) {
	built, err := build(ctx, entry, choice, asWritten)
	if err != nil {
		return false, err
	}
	defer built.release()

	env := s.env
	env.Input, env.Output = input, output
	if err := s.Machine.Resume(ctx, entry, env); err != nil {
		return false, explain(err, env.Limits, locate)
	}
	_, err = execute(s.Machine, built.forRun(), env.Limits, locate)
	s.Machine.Unpin()
	return true, err
}
