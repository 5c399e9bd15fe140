package machine

import (
	"context"

	"github.com/esorun/esorun/internal/engine/ir"
	"github.com/esorun/esorun/sdk"
)

// Resume prepares a run of another program, which declares the same memories and tape. These keep their
// elements, except for a memory's initial ones. After an error the machine still has its old program.
func (m *Machine) Resume(ctx context.Context, program *ir.Program, env sdk.Env) error {
	m.space.release(int64(len(m.Stack.chunks)) * chunkBytes)
	m.Stack.chunks = nil
	for i, declared := range program.Memories {
		if err := m.Memories[i].Reserve(declared.Reserved); err != nil {
			return err
		}
	}
	for i, declared := range program.Memories {
		memory := m.Memories[i]
		copy(memory.Elements[-memory.Window.Start:], declared.Initial)
	}
	if program.Tape != nil {
		m.Tape.widenMargin(program.Tape.Margin)
	}
	*m = Machine{Memories: m.Memories, Tape: m.Tape, space: m.space, arguments: m.arguments}
	m.start(ctx, program, env)
	return nil
}
