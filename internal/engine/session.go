package engine

import (
	"context"
	"io"
	"slices"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/internal/engine/machine"
	"github.com/esorun/esorun/sdk"
)

// Inspector reads a language's state out of the machine that runs one program.
type Inspector interface {
	State(*machine.Machine) sdk.State
	// Watch is [sdk.TracedRun.Watch].
	Watch(m *machine.Machine, name string) (func() string, error)
}

// Session runs the entries of a REPL on one machine; see [machine.Machine.Resume]. They are not optimised,
// so the state is right wherever one fails or is stopped.
type Session[I Inspector] struct {
	Machine   *machine.Machine
	Inspector I // for the program that the machine has

	env sdk.Env
}

// NewSession starts with the state that an empty entry declares.
func NewSession[I Inspector](empty *ir.Program, inspector I, env sdk.Env, arguments ...int64) *Session[I] {
	return &Session[I]{Machine: machine.New(context.Background(), empty, env, arguments), Inspector: inspector, env: env}
}

// Run runs an entry. Its error is an [*sdk.Error].
func (s *Session[I]) Run(ctx context.Context, entry *ir.Program, inspector I, locate Locator, input io.Reader, output io.Writer) error {
	s.passVariables(entry)
	built, err := build(ctx, entry, s.env.Engine, asWritten)
	if err != nil {
		return err
	}
	defer built.release()

	env := s.env
	env.Input, env.Output = input, output
	if err := s.Machine.Resume(ctx, entry, env); err != nil {
		return explain(err, env.Limits, locate)
	}
	s.Inspector = inspector
	_, err = execute(s.Machine, built.forRun(), env.Limits, locate)
	s.Machine.Unpin()
	return err
}

// passVariables starts each variable of an entry at the value that the last one has left under its name.
func (s *Session[I]) passVariables(entry *ir.Program) {
	last, start := s.Machine, entry.Blocks[0]
	for index, name := range entry.Variables {
		if old := slices.Index(last.Program.Variables, name); old >= 0 {
			value := entry.Const(*last.Place(ir.VariableAt(old)))
			start.Instrs = slices.Insert(start.Instrs, 0, ir.Instr{Op: ir.Move, Dst: ir.VariableAt(index), A: value})
		}
	}
}

// State returns what the entries have stored.
func (s *Session[I]) State() sdk.State { return s.Inspector.State(s.Machine) }
